"""Input of every kind: `resolve.resolve` says what a source is, and `read.read` reads it."""
