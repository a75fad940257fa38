"""Sums of distances, kernels and directions, for the depths that measure lengths."""
