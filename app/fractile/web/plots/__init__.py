"""Plots. A view describes a chart, and `drawing` alone turns a chart into a file."""
