"""The Paper page: the paper's experiments, rerun."""
