"""Ellipses of a mean and a covariance: the classical one, and the MCD that the Depth page and the rules share."""
