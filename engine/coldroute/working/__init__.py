"""What one user is working on: the state, the actions that change it, Undo, and its store."""
