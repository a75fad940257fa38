"""Work that runs while a page is shown, and that all visitors share."""
