"""The script that Streamlit runs for each page. Beside `pages/`, Streamlit would run those modules in its place."""

from depthviz.ui.app import main

main()
