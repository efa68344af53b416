"""A request model and a result model for each analysis."""
