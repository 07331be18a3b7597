"""What the keywords come to, in sentences."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ... import __version__
from ...report.numbers import listed, some_of
from ...report.table import shortened
from ..common.words.wording import as_evidence, as_span, how_read, of_stretches, of_the_rate

if TYPE_CHECKING:
    from .result import Group, Keywords

NAMED_WORDS = 8  # of each group
FEW_UNITS = 5


def noun(result: "Keywords") -> str:
    """What was tested, in the plural."""
    if result.ngram > 1:
        return f"runs of {result.ngram} words"
    return result.sources[0]["items"]


def subject(result: "Keywords") -> str:
    names = [group.name for group in result.groups]
    if result.kind == "trend":
        return f"with {result.by}"
    if len(names) == 2:
        return f"between {listed(names)}"
    if result.by:
        return f"by {result.by}"
    are_texts = all(group.texts == 1 for group in result.groups)
    return f"between these {len(names)} {'texts' if are_texts else 'sources'}"


def headline(result: "Keywords") -> str:
    tested = f"{result.tested:,} {noun(result)}"
    verb = "change" if result.kind == "trend" else "differ"
    if result.clear is None:
        return f"The {tested} are ranked by G², but none can be called clear."
    if result.clear == 0:
        return f"None of the {tested} clearly {verb}s {subject(result)}."
    if result.clear == 1:
        verb += "s"
    return f"{result.clear:,} of {tested} clearly {verb} {subject(result)}."


def of_a_likely_author(result: "Keywords") -> str:
    suspect = result.likely_author
    if suspect is None or not result.clear or suspect.clear >= result.clear:
        return ""
    return (
        f"But that counts the texts of one {suspect.column} as independent, and they are alike. "
        f"With each {suspect.column} counted once, the number is {suspect.clear:,}."
    )


def leaders(result: "Keywords") -> Iterator[str]:
    """A line for each group. No word is named as differing unless it is clear."""
    for name, words in result.leading.items():
        clear = [shortened(each.word) for each in words if each.clear][:NAMED_WORDS]
        if clear:
            lead = name.capitalize() if result.kind == "trend" else f"Commoner in {name}"
            yield f"{lead}: {', '.join(clear)}."


def of_the_evidence(result: "Keywords") -> str:
    if result.unit is None:
        return (
            "A word list, or a text of one word, does not show how a rate varies. So nothing "
            "tells a real difference from one book's habit. For that, give the texts themselves."
        )
    sentences = []
    if not result.clear:
        sentences.append("The leading words are shown, but chance alone could give such a list.")
    elif not result.likely_author:
        sentences.append("On average, at most 1 in 20 of the clear words is false.")
    sentences.append(_of_the_units(result))
    counts = [group.units for group in result.groups if group.units]
    if min(counts) < FEW_UNITS and not result.clear:
        sentences.append("With so few, only a very large difference could be clear.")
    if untested := [group.name for group in result.groups if not group.unit]:
        sentences.append(f"There is too little to go by in {some_of(untested)}.")
    return " ".join(sentences)


def _of_the_units(result: "Keywords") -> str:
    cut = [group.name for group in result.groups if group.unit == "stretch"]
    if cut:
        return of_stretches(cut)
    units = sum(group.units or 0 for group in result.groups)
    if {group.unit for group in result.groups} == {"author"}:
        return f"The texts of one {result.author} count as one witness in a group."
    if result.unit == "text" and result.author:
        return f"Each {result.author} counts once, or each text where a group has only one."
    return f"Each of the {units:,} texts counts as one witness."


def of_log_likelihood(result: "Keywords") -> str:
    passes = (
        f"Log-likelihood (G²) would pass {result.g2_passes:,} {noun(result)} after Bonferroni's "
        "correction"
    )
    if result.g2_passes <= (result.clear or 0):
        return f"{passes}, which is stricter than the rule used here."
    return (
        f"{passes}. It finds more because it takes every token for independent evidence, though "
        "words come in bursts: the subject of one text is enough."
    )


def label(group: "Group", result: "Keywords") -> str:
    """A half of a trend goes by its values."""
    if group.span is None:
        return group.name
    return f"{result.by} {as_span(group.span)}"


def methods(result: "Keywords") -> str:
    sizes = [f"{label(group, result)} ({_size(group)})" for group in result.groups]
    sentences = [
        f"We compared the rates of the {result.tested:,} {noun(result)} that occur "
        f"{result.min_count:,} times or more in {some_of(sizes, 8)}, with wordfreq-bayes "
        f"{__version__}.",
        how_read(result.sources),
    ]
    if result.unit is None:
        sentences.append(
            "They were ranked by Dunning's log-likelihood (G²). No test was made, since a word "
            "list does not show how rates vary between texts."
        )
        return " ".join(sentences)
    sentences.append(of_the_rate({group.unit for group in result.groups}, result.author))
    if result.kind == "trend":
        sentences.append(
            f"Each word's rate was regressed on {result.by}, and tested by a score test with a "
            "sandwich variance."
        )
    else:
        turns = " Each group was set against the rest." if len(result.groups) > 2 else ""
        sentences.append(
            "Each rate was given a gamma distribution whose variance is that between the units, "
            f"and never below Poisson's; we report the median of their ratio.{turns}"
        )
    sentences.append(
        "The false discovery rate was held at 5% by the method of Benjamini and Hochberg, with "
        f"each word weighted by the root of its count. {headline(result)}"
    )
    sentences.append(of_a_likely_author(result))
    return " ".join(filter(None, sentences))


def _size(group: "Group") -> str:
    size = f"{group.tokens:,} tokens"
    if group.unit:
        return f"{size} in {as_evidence(group.units, group.unit)}"
    return size
