"""What the browser asks of the server without having the page made again. app/server.py lists the addresses."""
