"""Every change of an alignment, as a reversible edit."""
