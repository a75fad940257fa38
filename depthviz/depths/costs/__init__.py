"""What depths cost: counted in tests for the engine and the theory, timed for plans, and cut into batches."""
