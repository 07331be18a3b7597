"""The figures that Leisen, Rossini and Villa published, and the studies that reproduce them."""
