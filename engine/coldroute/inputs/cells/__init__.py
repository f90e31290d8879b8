"""One cell's words, numbers, times and units."""
