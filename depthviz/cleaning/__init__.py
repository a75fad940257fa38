"""Cleaning a table: a user's steps, their file, and the one object that applies them and judges the result."""
