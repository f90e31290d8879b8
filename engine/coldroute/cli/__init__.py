"""The `coldroute` command."""
