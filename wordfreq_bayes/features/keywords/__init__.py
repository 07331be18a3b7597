"""`keywords`: the words in which groups of texts differ."""
