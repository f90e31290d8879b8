"""Widgets for uploads and customers."""
