"""`count`: the words of a source with their counts, and no statistics."""
