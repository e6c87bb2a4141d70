"""PIR, as MODELLER uses it and as the NBRF database wrote it."""
