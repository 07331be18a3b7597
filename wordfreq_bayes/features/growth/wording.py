"""Phrases that the report and its paragraph of methods share."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .result import Growth

_GENRES = "novels, political addresses, news articles and weblogs"


def length(result: "Growth", tokens: int) -> str:
    if result.source["items"] == "words":
        return f"{tokens:,} tokens"
    return f"a total count of {tokens:,}"


def basis(result: "Growth") -> str:
    """The real texts whose errors gave the interval."""
    if result.method == "sample":
        return "the counts of novels, taken as samples"
    if result.documents is None:
        return f"{_GENRES}, both single and in collections"
    if result.documents == 1:
        return f"single {_GENRES}"
    return f"collections of {_GENRES}"
