"""The sidebar, and the sources of data."""
