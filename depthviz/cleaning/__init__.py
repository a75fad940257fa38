"""What a user decided about a table: a list of steps, its file, and what follows from it."""
