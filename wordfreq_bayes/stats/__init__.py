"""The statistics: arrays and a random generator in, frozen records out."""
