"""The automatic rule, one module for each stage. docs/outliers.md states it in full.

sampling         a sample that does not depend on the order of the rows
columns          median, scale, rounding step and point mass of each column
power_transform  Yeo-Johnson, to draw in a skewed tail
imputation       gaps filled from the nearest row, for fitting only
scatter          robust covariance, and whitening
clusters         single linkage
neighbours       distances to the nearest neighbours
isolation        those distances against their fences: the main score
fences           the cutoff for a distance
extremes         values beyond a wide gap in their own column
relations        residuals of tight linear relations
surfaces         scans and maps
ranking          an order for the rows that are not flagged
model, table     the stages joined, for one cluster and for a whole table
rule             the entry point
constants        every number that the stages use
"""

from depthviz.outliers.auto.rule import Auto, Local

__all__ = ["Auto", "Local"]
