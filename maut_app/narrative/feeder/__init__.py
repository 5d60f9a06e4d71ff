"""A feeder and its plans, in sentences and tables."""
