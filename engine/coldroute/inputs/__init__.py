"""Planners' tables and benchmark files, read into scenarios."""
