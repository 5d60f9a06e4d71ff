"""Rankers: multiattribute utility and PROMETHEE."""
