"""A result becomes sections, which the terminal, a notebook and the page each draw."""
