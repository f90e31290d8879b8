"""INSGA-III and its compiled route search."""
