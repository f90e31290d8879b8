"""Where each row is: addresses, known customers, depots and chargers."""
