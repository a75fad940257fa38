"""What the command line hands to the app, which runs in the same process."""

files: list[tuple[str, bytes]] = []  # the name and content of `depthviz FILE`
