"""The Explore page: one run, round by round."""
