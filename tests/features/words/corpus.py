"""Small corpora whose keywords are known."""

import numpy as np
import pandas as pd

from tests.support import invented_text


def text_with(seed, tokens=1500, **words):
    """An invented text, in which each of these words is put so many times."""
    rng = np.random.default_rng(seed)
    running = invented_text(tokens, seed).split()
    for word, times in words.items():
        for place in rng.integers(len(running), size=times):
            running.insert(place, word.replace("_", " "))
    return " ".join(running)


def coast_and_hills(texts=24):
    """The coast says *tide*, and the hills *heather*. Just one text says *ahab*, and often."""
    rows = []
    for number in range(texts):
        own = {"tide": 14, "heather": 1} if number % 2 == 0 else {"tide": 1, "heather": 14}
        text = text_with(number, ahab=200 if number == 0 else 0, wireless=number, **own)
        rows.append(
            {
                "id": f"t{number}",
                "text": text,
                "place": "hills" if number % 2 else "coast",
                "year": 1900 + number,
                "coin": "heads" if number % 4 < 2 else "tails",
            }
        )
    return pd.DataFrame(rows)


def said(result):
    """What the terminal shows, on one line."""
    return " ".join(repr(result).split())
