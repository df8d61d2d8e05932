"""The terminal command, one file a verb."""
