"""Use cases: the only layer that joins the database, the readers and the core."""
