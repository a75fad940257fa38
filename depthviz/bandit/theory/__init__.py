"""The paper's cost bounds, and a run set against them. Mathematics only."""
