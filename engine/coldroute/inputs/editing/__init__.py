"""Correcting and changing what was read."""
