"""Order lines as visits and customers."""
