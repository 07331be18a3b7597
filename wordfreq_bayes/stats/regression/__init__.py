"""Count regression: k_i ~ Yule–Simon(ρ_i), ρ_i = exp(x_i′β), β ~ N(0, prior_sd² I)."""
