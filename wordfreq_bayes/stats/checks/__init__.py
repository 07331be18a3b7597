"""Does the model fit, does a rival do better, where is the tail, and is ρ stable?"""
