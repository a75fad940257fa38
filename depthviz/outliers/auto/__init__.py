"""The automatic rule. Its modules follow the headings of docs/outliers.md.

columns, whitening   Preparing the table
scores, neighbours   Scoring a row, with `clumps`
clusters             Clusters
scans                Scans and maps
rule                 joins them, with its sentences in `notes` and its numbers in `constants`
"""

from depthviz.outliers.auto.rule import Auto, Local

__all__ = ["Auto", "Local"]
