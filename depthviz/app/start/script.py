"""The script that Streamlit runs for each page."""

from depthviz.app.frame import main

main()
