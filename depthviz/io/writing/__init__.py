"""Tables and kept rows as files."""
