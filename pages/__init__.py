"""The dashboard: one file per page, and what they share under `common`."""
