"""Files that are not plain tables of text, one module a format."""
