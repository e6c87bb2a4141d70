"""Clustal, and the same format under the headers of MUSCLE, ProbCons and others."""
