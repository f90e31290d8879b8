"""Interactive charts of plans and fronts."""
