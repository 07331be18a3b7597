"""Texts compared fairly: at one length, because ρ falls as a text grows."""
