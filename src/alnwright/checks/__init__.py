"""What is wrong with an alignment: one table of checks, each with a stable code."""
