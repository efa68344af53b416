"""Plots, reports and the workbench."""
