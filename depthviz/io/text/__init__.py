"""Tables in plain text: encodings, delimiters, headers and numbers."""
