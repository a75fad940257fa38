"""Counts and sums over all subsets, by sorting directions around a point."""
