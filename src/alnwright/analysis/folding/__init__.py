"""RNA folding, by ViennaRNA."""
