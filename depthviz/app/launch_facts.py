"""What the start of the server and its pages tell each other."""

import secrets
import threading

NAME = secrets.token_hex(4)  # differs after a restart
files: list[tuple[str, bytes]] = []  # the name and content of `depthviz FILE`
first_page_served = threading.Event()
