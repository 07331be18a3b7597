"""Choosing the texts: metadata from tables and from file names, and subsets by it."""
