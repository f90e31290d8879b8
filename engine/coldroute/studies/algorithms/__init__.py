"""Comparisons of search algorithms."""
