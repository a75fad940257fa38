"""One meaning for each colour, on every page. Each reads on white and on near-black, and to colour-blind eyes."""

COLOURS = {
    "active": "#2f8fd8",  # in play; ordinary data; this run
    "dropped": "#e2632b",  # rejected or flagged, and the line that decides it
    "out": "#8c939d",  # gone; context
    "answer": "#00a273",  # accepted
    "sample": "#c86fb0",  # what was drawn at random
    "theory": "#b88a00",  # exact values and bounds
}
INK = "#010203"  # the browser swaps this for the page's text colour: the picked point, the mean
DEPTH_SCALE = ["#dcc27a", "#7dbfa4", "#4f86c6", "#7650e0"]  # shallow to deep
COST_SCALE = ["#c9ccd2", "#c98fa0", "#a3245f"]  # cheap to dear
GROUP_COLOURS = ["#7b6fe0", "#a6761d", "#17a9bd", "#d6568f", "#7a9a2e"]  # categories with no order
GROUP_SYMBOLS = ["circle", "square", "diamond", "cross", "circle-open", "square-open"]
