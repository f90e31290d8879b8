"""INSGA-III's loop and its operators."""
