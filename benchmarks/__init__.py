"""Speed and memory targets. `make bench` runs them all; README.md in this folder holds the last results."""
