"""Scenarios, plans and results, their rules and their file formats."""
