"""The in-browser player and hands-on figures: their JavaScript, their payload, and the HTML export."""
