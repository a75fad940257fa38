"""A cloud described by its depth: regions, the bagplot, centres and ellipses."""
