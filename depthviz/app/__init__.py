"""The Streamlit pages. They read the controls, call the library and show the figures."""
