"""One description of the report's content, and a writer for each format."""
