"""Which rows are odd, and why: outlyingness, the bagplot, and summaries by depth."""
