"""Which trucks and chargers to own, judged over many days."""
