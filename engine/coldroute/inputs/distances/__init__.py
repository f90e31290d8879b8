"""Where a scenario's distances come from."""
