"""Widgets for saved work."""
