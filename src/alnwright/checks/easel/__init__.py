"""How Easel, the library under HMMER and Infernal, takes a file. Tests hold all of it to those programs' verdicts."""
