"""Maintenance plans for a radial distribution feeder: which component gets which task in which month."""
