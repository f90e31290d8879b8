"""What a user is working on."""
