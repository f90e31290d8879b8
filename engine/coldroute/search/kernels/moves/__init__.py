"""Changes to a plan's routes."""
