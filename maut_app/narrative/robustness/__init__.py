"""How well a recommendation stands up, in sentences and tables."""
