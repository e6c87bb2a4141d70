"""Profile HMMs, by pyhmmer."""
