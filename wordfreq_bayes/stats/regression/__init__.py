"""Count regression: k_i ~ Yule–Simon(ρ_i), ρ_i = exp(x_i′β), under a normal prior on β."""
