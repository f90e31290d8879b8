"""Preset trucks, products and prices, with their sources."""
