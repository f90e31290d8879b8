"""Grids to tables: headings, columns and rows."""
