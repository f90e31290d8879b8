"""The engine's quality and speed."""
