"""Which rows are odd, and why: the rules, their reasons, and suspected codes for a missing value."""
