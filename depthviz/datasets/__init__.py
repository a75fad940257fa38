"""Clouds to try: generators, and the real examples."""
