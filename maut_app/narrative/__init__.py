"""Results in plain words and tables, shared by the window, the commands and the reports."""
