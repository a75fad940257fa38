"""For `streamlit run app.py`. Streamlit imports a file that holds an App before it listens, in time for set-up."""

import streamlit as st

from depthviz.app.start import launching

launching.prepare()
app = st.App(launching.SCRIPT)
