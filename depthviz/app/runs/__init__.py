"""The run that is on show, and its player."""
