"""Forms made from the schema."""
