"""What is known of the world without the internet: towns, coasts, rivers, borders, main roads."""
