"""From a log of answers to the next question and a utility function."""
