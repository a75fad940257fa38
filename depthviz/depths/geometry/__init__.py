"""Exact predicates, containment and angular sweeps. Nothing here knows of bandits."""
