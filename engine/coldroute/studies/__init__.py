"""Many solves as one piece of work: run on local cores or a cluster, kept as they end."""
