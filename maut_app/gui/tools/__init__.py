"""Tools that turn a plant's files into evidence. Each has a window of its own, and needs no study."""
