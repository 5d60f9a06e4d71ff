"""Periodic imperfect maintenance. Equation numbers are those of Carvalho (2012)."""
