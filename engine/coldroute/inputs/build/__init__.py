"""From recognised rows to a scenario."""
