"""Text, figures and buttons on a page."""
