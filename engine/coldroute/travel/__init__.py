"""Distances, driving times and the lines drawn between sites."""
