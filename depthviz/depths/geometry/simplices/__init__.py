"""Which points lie in a simplex, or on each side of a hyperplane."""
