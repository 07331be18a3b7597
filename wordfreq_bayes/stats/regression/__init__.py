"""Count regression: the distribution of k_i depends on x_i′β, under a normal prior on β.

`likelihoods` has the three models, and nothing else knows one from another. `rows` holds the data
and their likelihood, `target` adds the prior, and `mode` finds the peak.
`posterior` chooses among four samplers, each in a file of its own:

- `independence` is the fastest, and serves where the posterior is close to normal.
- `hamiltonian` serves where it is not.
- `by_level` serves the models of `levels`: a factor of many levels, or a random intercept.
- `within_gibbs` is the paper's, and is for Yule–Simon alone.

Each has a function ``sample(model, approximation, run, rng, advance)``. It starts from a normal
approximation to the posterior, and returns its kept draws as (chains, draws, coefficients).

`predictive`, `along` and `marginal` work with a fitted regression.
"""
