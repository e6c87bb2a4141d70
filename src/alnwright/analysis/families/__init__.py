"""The working folder of a Pfam or Rfam family, and the scores that its files give."""
