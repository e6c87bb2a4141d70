"""The rules of Pfam's and Rfam's check-in that need no database."""
