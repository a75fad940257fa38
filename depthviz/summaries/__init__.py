"""A cloud described by its depth: regions, the bagplot, centres, the MCD, and a test of two samples."""
