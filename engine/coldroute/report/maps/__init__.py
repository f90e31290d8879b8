"""Routes on a map, live or as a picture."""
