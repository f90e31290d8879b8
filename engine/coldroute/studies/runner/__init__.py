"""Running resumable tasks, here or on a cluster."""
