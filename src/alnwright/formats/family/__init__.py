"""The files that lie beside a SEED in Pfam's and Rfam's working folders."""
