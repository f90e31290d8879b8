"""Places for addresses: from memory, from an extract, from a Nominatim server, or by town."""
