"""Widgets for trucks, depots, prices and rules."""
