"""Tables as people save them: to a grid of cells, then to counts or to a data frame."""
