"""One meaning for each colour, on every page. Each reads on white and on near-black, and to colour-blind eyes."""

COLOURS = {
    "active": "#2f8fd8",  # in play; ordinary data; this run
    "dropped": "#e2632b",  # rejected or flagged, and the line that decides it
    "out": "#8c939d",  # gone; context
    "answer": "#00a273",  # accepted
    "sample": "#c86fb0",  # what was drawn at random
    "theory": "#b88a00",  # exact values and bounds
    "expected": "#f2c230",  # where a suspect value was expected
}
INK = "#010203"  # the browser swaps this for the page's text colour: the picked point, the mean
DEPTH_SCALE = ["#dcc27a", "#7dbfa4", "#4f86c6", "#7650e0"]  # shallow to deep
COST_SCALE = ["#c9ccd2", "#c98fa0", "#a3245f"]  # cheap to dear
# For categories with no order. None is near the colour or the shape of a flag, a centre or an expected value.
GROUP_COLOURS = ["#2f8fd8", "#9a6fe0", "#17a9bd", "#d6568f", "#8c939d"]
GROUP_SYMBOLS = ["circle", "triangle-up", "square", "triangle-down", "pentagon", "hourglass"]
