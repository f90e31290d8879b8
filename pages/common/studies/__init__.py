"""Widgets for studies."""
