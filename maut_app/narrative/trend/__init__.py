"""A failure log's diagnosis, in sentences and tables."""
