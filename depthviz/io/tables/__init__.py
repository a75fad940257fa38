"""From the cells of a file to the numbers of a cloud."""
