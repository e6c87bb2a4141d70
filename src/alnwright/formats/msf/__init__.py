"""GCG's MSF."""
