"""A cloud made ready for exact geometry: its distinct points, as whole numbers and as floats."""
