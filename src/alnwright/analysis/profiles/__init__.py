"""Profile HMMs: building, scoring and aligning."""
