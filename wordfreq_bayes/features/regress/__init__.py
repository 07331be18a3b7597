"""Count regression for users: formulas and tables around `stats.regression`."""
