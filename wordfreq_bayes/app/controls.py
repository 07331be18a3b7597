"""Declared options as the controls of a form, as `cli/flags.py` makes them flags.

Only the options that have a label here can be set from a browser. None takes a path or a formula.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import UsageError, quoted
from ..features.common.library import declared_by, respelt
from ..options import SWITCH, Option, Options

LABELS = {
    # Reading
    "text_column": "Text column",
    "count_column": "Count column",
    "word_column": "Word column",
    "sheet": "Sheet",
    "names": "From file names",
    "name_column": "Name column",
    "split": "Split by",
    "format": "Format",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
    "tokenizer": "Tokeniser",
    "unit": "Unit",
    "language": "Language",
    "word_rules": "Word rules",
    "stem": "Stem",
    "pos": "Parts of speech",
    "exclude": "Exclude",
    "start": "Start at",
    "end": "End at",
    "lines": "Lines",
    "items": "What is counted",
    "keep_case": "Keep case",
    "join_hyphens": "Join hyphens",
    "keep_boilerplate": "Keep boilerplate",
    # Questions
    "by": "Group by",
    "author": "Author column",
    "target": "Target",
    "against": "Against",
    "sort": "Sort lines by",
    "context": "Context",
    "limit": "Most lines",
    "min_count": "Least count",
    "ngram": "Words in a run",
    "measure": "Measure",
    "method": "Method",
    "tokens": "Common length",
    "window": "Window",
    "at": "Total length",
    "next": "Next work",
    "documents": "Number of texts",
    "model": "Model",
    "prior": "Prior",
    "chains": "Chains",
    "iterations": "Iterations",
    "burn_in": "Burn-in",
    "tail_test": "Test the tail",
    "seed": "Seed",
}
# These have controls of their own, which offer only what the app already holds.
_OTHER_LABELS = {"metadata": "Metadata table", "where": "Only some texts"}

Entered = Mapping[str, str]  # what stands in each control


@dataclass(frozen=True)
class Control:
    option: Option
    entered: str
    offered: Sequence[str]  # with none, it is typed

    @property
    def label(self) -> str:
        return LABELS[self.option.keyword]

    @property
    def hint(self) -> str:
        first_sentence, _, _ = self.option.help.partition(". ")
        return f"{first_sentence.rstrip('.')}."

    @property
    def default(self) -> str:
        return str(self.option.default or "")

    @property
    def kind(self) -> str:
        if self.offered or self.option.keyword in _OF_THE_METADATA:
            return "list"
        if self.option.kind is SWITCH:
            return "checkbox"
        return "number" if self.option.kind.from_text is int else "text"

    @property
    def choices(self) -> list[str]:
        """Besides the default. What was entered stays, even if it is no longer offered."""
        listed = dict.fromkeys([*self.offered, self.entered])
        return [choice for choice in listed if choice not in ("", self.default)]


_OF_THE_METADATA = ("by", "author", "target", "against")


def declared(keywords: Sequence[str], *records: type[Options]) -> list[Option]:
    known = {option.keyword: option for option in declared_by(*records)}
    return [known[keyword] for keyword in keywords]


def controls_for(
    options: Sequence[Option], entered: Entered, offered: Mapping[str, Sequence[str]]
) -> list[Control]:
    return [
        Control(each, entered.get(each.keyword, ""), offered.get(each.keyword, each.kind.choices))
        for each in options
    ]


def values_of(options: Sequence[Option], entered: Entered) -> dict[str, Any]:
    """An empty control leaves its option at the default."""
    return {each.keyword: _value(each, entered.get(each.keyword, "")) for each in options}


def _value(option: Option, text: str) -> Any:
    if not text.strip():
        return option.default
    if option.kind is SWITCH:
        return True
    try:
        return option.kind.from_text(text)
    except ValueError as error:
        raise UsageError(f"{option.flag} must be a whole number, not {quoted(text)}.") from error


def in_controls(message: str, options: Sequence[Option]) -> str:
    """Messages name options by their flags. This spells ``--format text`` as “Format: text”."""
    labels = LABELS | _OTHER_LABELS

    def spelt(option: Option, value: str | None) -> str:
        if value is None:
            return f"“{labels[option.keyword]}”"
        bare = value.removeprefix("'").removesuffix("'")
        return f"“{labels[option.keyword]}: {bare}”"

    return respelt(message, [each for each in options if each.keyword in labels], spelt)
