"""`analyze`: one text or list of counts, from the posterior of ρ to the checks on it."""
