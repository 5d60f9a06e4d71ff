"""How well a choice stands up when inputs and preferences are not exactly as given."""
