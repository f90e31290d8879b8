"""The archive, and the front that is cut from it."""
