"""Utility curves, the forms that combine them, and lotteries."""
