"""A structure in three dimensions: its ribbon, the camera, and the pixels that the two make."""
