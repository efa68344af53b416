"""Running analyses. Each module in `kinds` registers its own."""
