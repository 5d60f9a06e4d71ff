"""What an interview says: its questions, their reasons, and its progress."""
