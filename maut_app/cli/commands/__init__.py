"""One module a command. Each has `add(commands)`, and imports what it needs only when it runs."""
