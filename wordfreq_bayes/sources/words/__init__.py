"""Running text to words: boilerplate, what a word is, counting and order."""
