"""The one table of settings behind the controls, the flags and the links."""
