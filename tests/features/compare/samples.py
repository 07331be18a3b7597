"""Invented corpora whose richness is known."""

import numpy as np
import pandas as pd

import wordfreq_bayes as wb


def said(result):
    return " ".join(repr(result).split())


def prose(tokens, seed, exponent=1.25):
    """The lower the exponent, the richer the vocabulary."""
    ranks = np.random.default_rng(seed).zipf(exponent, tokens)
    return " ".join(
        str(rank).translate(str.maketrans("0123456789", "aebidokulm")) for rank in ranks
    )


def corpus(exponents, **columns):
    texts = [prose(1000, seed, exponent) for seed, exponent in enumerate(exponents)]
    return pd.DataFrame({"text": texts, **columns})


def compared(frame, **asked):
    return wb.compare(frame, text_column="text", **asked)
