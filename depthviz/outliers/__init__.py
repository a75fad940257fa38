"""Which rows are odd, and why: the rules, the fitted result, the bagplot, and summaries by depth."""
