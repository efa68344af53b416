"""Files from labs and solvers, read into plain values."""
