"""The Outliers page: every row of a table, drawn, listed, picked and decided on.

Rows are counted in the whole table here, from 0, whichever of them are judged.
"""
