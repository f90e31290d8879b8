"""Rewrites of a scenario: controls, weather, prices and what-ifs."""
