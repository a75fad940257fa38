"""Plotly figures made from records. Nothing here imports Streamlit."""
