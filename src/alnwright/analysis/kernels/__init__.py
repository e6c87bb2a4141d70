"""The few inner loops that Numba speeds up, each with a NumPy twin that gives the same result."""
