"""Studies in words, tables and charts."""
