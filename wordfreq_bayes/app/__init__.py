"""`wordfreq app`: the features in a browser. It holds no statistics, and words no finding."""
