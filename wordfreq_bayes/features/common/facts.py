"""How a result was made, for the foot of its page."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...report.numbers import listed
from ...settings import Jeffreys, Prior

Facts = list[tuple[str, str]]


def source_facts(source: Mapping[str, Any]) -> Facts:
    labels = {
        "read_as": "Read as", "author": "Author", "translator": "Translator", "file": "File",
        "url": "Edition", "sha256": "SHA-256", "start": "From the words", "end": "To the words",
    }  # fmt: skip
    return [(name, str(source[key])) for key, name in labels.items() if source.get(key)]


def prior_in_words(prior: Prior) -> str:
    if isinstance(prior, Jeffreys):
        return "of Jeffreys"
    return f"ρ ~ Gamma(shape {prior.shape:g}, rate {prior.rate:g})"


def model_facts(prior: Prior, min_count: int, seed: int) -> Facts:
    return [("Prior", prior_in_words(prior)), ("Least count", str(min_count)), ("Seed", str(seed))]


def translated(sources: Sequence[Mapping[str, Any]]) -> str | None:
    names = [f"{s['title']} ({s['translator']})" for s in sources if s.get("translator")]
    if not names:
        return None
    are = "are English translations" if names[1:] else "is an English translation"
    return f"{listed(names)} {are}, so the words counted are a translator's."
