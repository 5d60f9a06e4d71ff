"""The panels that the three interview steps share."""
