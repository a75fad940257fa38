"""The bandit algorithms, and what theory says that they cost."""
