"""For `streamlit run app.py`."""

from depthviz.ui.app import main

main()
