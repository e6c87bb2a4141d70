"""The record of how a file's text was laid out, and what readers share to make it."""
