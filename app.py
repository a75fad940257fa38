"""For `streamlit run app.py`. Streamlit looks for the call of st.App in this very file."""

import streamlit as st

from depthviz.app import server

app = st.App(**server.PARTS)
