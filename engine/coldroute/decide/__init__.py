"""From a front to a decision: strategies, limits and trade-off rates."""
