"""The workbench: one static page that calls the public API."""
