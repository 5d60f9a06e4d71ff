"""Whether a repaired machine fails more often than it did, since when, and what rate to plan with."""
