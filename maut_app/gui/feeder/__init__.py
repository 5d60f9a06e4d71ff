"""The editor and the page that a feeder plan has of its own."""
