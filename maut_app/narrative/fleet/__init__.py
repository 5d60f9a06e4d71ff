"""A fleet's plan, in sentences and tables."""
