"""The browser's code, and what bundles it and packs its data."""
