"""Runs repeated to measure something: the paper's experiments, and error rates."""
