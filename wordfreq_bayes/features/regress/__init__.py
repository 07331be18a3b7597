"""Count regression for users: formulas and tables around `stats.regression`.

`task` runs the steps. `data` reads the rows, `formula` and `design` turn them into a matrix, and
`fit` samples the posterior. `effects` and `checks` decide what it shows and whether it can be
trusted, and `prediction` applies it to other rows. `result` holds all that was found, which
`wording`, `sections` and `plots` present.
"""
