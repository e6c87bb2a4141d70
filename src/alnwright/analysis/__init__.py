"""Statistics and checks over an alignment."""
