"""The sentences shown to people. They are plain text, never markup."""
