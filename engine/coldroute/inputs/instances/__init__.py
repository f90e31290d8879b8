"""Published benchmark instances."""
