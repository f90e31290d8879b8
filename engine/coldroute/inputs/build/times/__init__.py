"""Each row's day, windows and opening hours."""
