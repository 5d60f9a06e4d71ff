"""Gear diagnosis from vibration records, after Ferreira (2008), chapter 3."""
