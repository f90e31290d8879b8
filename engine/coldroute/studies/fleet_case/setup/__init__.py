"""From days and a user's terms to a period with every price in it."""
