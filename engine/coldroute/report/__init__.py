"""Figures, maps and exports, as functions of a result."""
