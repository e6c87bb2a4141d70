"""Profile HMMs and covariance models: building, scoring, searching and aligning."""
