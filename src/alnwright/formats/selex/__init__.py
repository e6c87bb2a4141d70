"""SELEX, in which a blank is a gap and so the text column of each residue matters."""
