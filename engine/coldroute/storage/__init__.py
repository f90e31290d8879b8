"""The file formats, and saved work."""
