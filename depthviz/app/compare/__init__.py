"""The Compare page: a run against exact depths and the theory."""
