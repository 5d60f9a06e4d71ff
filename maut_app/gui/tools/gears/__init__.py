"""The window for gear diagnosis."""
