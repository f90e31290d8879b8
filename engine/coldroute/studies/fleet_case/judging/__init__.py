"""One fleet against today's: its money, its risks, and a one-for-one swap."""
