"""A study's recommendation on trial."""
