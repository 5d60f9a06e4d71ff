"""The study: its schema, its file, and solving it."""
