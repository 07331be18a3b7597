"""Bytes: held in memory or on disk, unpacked, decoded and cut into spans."""
