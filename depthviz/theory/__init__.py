"""The paper's cost bounds, the fit of its gap model, and its experiments."""
