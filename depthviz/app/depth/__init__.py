"""The Depth page: a cloud described by its depth, one view at a time."""
