"""Count regression for users: formulas and tables around `stats.regression`.

`task` runs the steps. `data` reads the rows, `cut` decides where the model's counts start, and
`fit` samples the posterior of each `part`. `estimates` and `effects` say what it shows, and
`checks` and `rivals` whether it can be trusted. `prediction`, `curves`, `left_out` and
`inference_data` put it to use. `result` holds all that was found, which `findings`, `cautions`,
`methods`, `sections` and `plots` present.
"""
