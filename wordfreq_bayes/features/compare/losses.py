"""Groups that lost their texts, or most of them, before they were compared."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...report.numbers import some_of
from ...sources.choice.metadata import Record
from ..common.wording import nouns
from .result import Comparison


def with_losses(result: Comparison, records: Mapping[str, Record]) -> Comparison:
    """``records`` has those of the texts that were left out too. A trend has no groups to lose."""
    if not (result.by and result.groups):
        return result
    brought = Counter(record[result.by] for record in records.values() if record.get(result.by))
    kept = Counter(text.metadata[result.by] for text in result.texts)
    return replace(result, warnings=(*result.warnings, *_warnings(result, brought, kept)))


def _warnings(result: Comparison, brought: Counter[str], kept: Counter[str]) -> Iterator[str]:
    noun = nouns(result.items).source
    if lost := sorted(brought.keys() - kept.keys()):
        yield f"No {noun} is left whose {result.by} is {some_of(lost)}."

    shares = {group: kept[group] / brought[group] for group in kept}
    if min(shares.values()) >= 1 / 2:
        return
    losses = [
        f"{brought[group] - kept[group]:,} of {brought[group]:,} in {group}"
        for group in sorted(shares, key=shares.__getitem__)
    ]
    warning = (
        f"A group lost most of its {noun}s, so those that are left may not be typical of it, and "
        f"the finding may be wrong. Left out were {some_of(losses)}."
    )
    if result.tokens:
        warning += " If they were too short, lower --tokens."
    yield warning
