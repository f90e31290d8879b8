"""The search on one objective alone."""
