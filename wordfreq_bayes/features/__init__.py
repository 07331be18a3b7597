"""One package a feature, with its options, its work, its result, its wording and its plots."""
