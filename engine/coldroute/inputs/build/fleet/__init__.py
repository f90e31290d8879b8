"""Trucks from a fleet list, or sized to the orders."""
