"""The studies that reproduce the figures of Leisen, Rossini and Villa."""
