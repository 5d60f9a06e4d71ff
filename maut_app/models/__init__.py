"""One module a model. A model turns its inputs into alternatives with consequences."""
