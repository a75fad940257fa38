"""What is remembered of each visitor."""
