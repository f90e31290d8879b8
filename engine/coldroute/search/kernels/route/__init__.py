"""Pricing, timing and charging one route."""
