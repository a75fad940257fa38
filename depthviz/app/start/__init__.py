"""What starts the app: the script that Streamlit runs, its settings, and what is done once at launch."""
