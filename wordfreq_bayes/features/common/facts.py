"""How a result was made, for the foot of its page."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...report.numbers import listed
from ...settings import Jeffreys, Prior

Facts = list[tuple[str, str]]
_LABELS = {
    "read_as": "Read as",
    "author": "Author",
    "translator": "Translator",
    "file": "File",
    "url": "Edition",
    "sha256": "SHA-256",
    "start": "From the words",
    "end": "To the words",
}


def source_facts(source: Mapping[str, Any]) -> Facts:
    return [(label, str(source[key])) for key, label in _LABELS.items() if source.get(key)]


def prior_in_words(prior: Prior) -> str:
    if isinstance(prior, Jeffreys):
        return "of Jeffreys"
    return f"ρ ~ Gamma(shape {prior.shape:g}, rate {prior.rate:g})"


def model_facts(prior: Prior, min_count: int, seed: int) -> Facts:
    return [("Prior", prior_in_words(prior)), ("Least count", str(min_count)), ("Seed", str(seed))]


def translated(sources: Sequence[Mapping[str, Any]]) -> str | None:
    names = [
        f"{source['title']} ({source['translator']})"
        for source in sources
        if source.get("translator")
    ]
    if not names:
        return None
    are = "is an English translation" if len(names) == 1 else "are English translations"
    return f"{listed(names)} {are}, so the words counted are a translator's."
