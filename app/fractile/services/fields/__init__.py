"""Stress fields, on their way in and out."""
