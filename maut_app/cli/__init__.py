"""The maut command."""
