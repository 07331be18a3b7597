"""Metadata from file names, by a pattern such as {author}_{title}_{year}."""

import os
import re
import unicodedata
from dataclasses import dataclass

from ...errors import UsageError, quoted

# Only these are endings: smith.emma is a name.
_ENDINGS = """txt text md markdown rmd qmd html htm xhtml xml tei pdf doc docx odt rtf tex epub csv
    tsv tab xls xlsx ods json jsonl ndjson spc tfl hist conll conllu vrt vert cha vtt srt sbv ass
    ssa wav mp3 mp4 m4a gz bz2 xz zip tar tgz""".split()
ENDING = re.compile(rf"(?i)\.(?:{'|'.join(_ENDINGS)})$")
_FIELD = re.compile(r"\{([^{}/]+)\}|\*")
MOST_FIELDS = 12
MOST_FREE_FIELDS = 3


@dataclass(frozen=True)
class NamePattern:
    typed: str
    columns: tuple[str | None, ...]  # None for a *
    expression: re.Pattern[str]

    @classmethod
    def of(cls, typed: str) -> "NamePattern":
        """A field ends at the signs beside it. Only {title} and * may hold those too."""
        parts = _FIELD.split(without_endings(typed.replace("\\", "/")))
        separators = parts[::2]
        columns = tuple(parts[1::2])
        _require_sound(typed, separators, columns)
        expression = re.escape(separators[0])
        for before, column, after in zip(separators, columns, separators[1:], strict=False):
            if column in (None, "title"):
                expression += "([^/]+?)"
            else:
                borders = "|".join(re.escape(each) for each in ("/", before, after) if each)
                expression += f"((?:(?!{borders}).)+)"
            expression += re.escape(after)
        return cls(typed, columns, re.compile(f"(?:^|(?<=/)){expression}$"))

    def fields_of(self, file: str) -> dict[str, str]:
        """Empty if the name does not fit."""
        path = os.path.abspath(file).replace(os.sep, "/")  # noqa: PTH100 (a link keeps its own name)
        found = self.expression.search(unicodedata.normalize("NFC", without_endings(path)))
        if not found:
            return {}
        fields = zip(self.columns, found.groups(), strict=True)
        return {column: value.strip() for column, value in fields if column}


def without_endings(name: str) -> str:
    while ending := ENDING.search(name):
        name = name[: ending.start()]
    return name


def _require_sound(typed: str, separators: list[str], columns: tuple[str | None, ...]) -> None:
    named = [column for column in columns if column]
    free = [column for column in columns if column in (None, "title")]
    if not named or re.search("[{}]", "".join(separators)):
        fault = "must have its fields in braces"
    elif len(set(named)) < len(named):
        fault = "has a field twice"
    elif not all(separators[1:-1]):
        fault = "has two fields with nothing between them"
    elif len(columns) > MOST_FIELDS or len(free) > MOST_FREE_FIELDS:
        fault = f"may have {MOST_FIELDS} fields, and {MOST_FREE_FIELDS} of * and {{title}}"
    else:
        return
    raise UsageError(
        f"The pattern {quoted(typed)} {fault}. Write it as in --names '{{author}}_{{year}}'."
    )
