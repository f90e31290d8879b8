"""Widgets that show and choose plans."""
