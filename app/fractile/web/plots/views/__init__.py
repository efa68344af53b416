"""Each view makes a chart of an answer."""
