"""How much work an answer takes, and what can be afforded. It is counted, and never timed."""
