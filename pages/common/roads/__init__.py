"""Widgets for road distances."""
