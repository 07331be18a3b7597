"""The rows of a regression: from a table, a DataFrame, arrays, or a text with one row a word."""

import os
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ..counts import WordCounts
from ..errors import UsageError, WordfreqError
from ..sources.collector import open_content
from ..sources.corpus import Corpus
from ..sources.options import ReadOptions
from ..sources.raw.archives import unpack
from ..sources.raw.blob import Blob, open_file
from ..sources.read import existing_path, named_edition, read, read_blob, source_name
from ..sources.remote.gutenberg import book_number
from ..sources.tables.frame import split_header, to_frame
from ..sources.tables.grid import MOST_TITLE_ROWS, Grid
from ..sources.words.tokenize import normalise
from .formula import Formula

WORD_COLUMNS = ["word", "count", "length"]

# Picks the columns in use from those available, naming the data in any error.
Columns = Callable[[Sequence[str], str], list[str]]


@dataclass(frozen=True)
class Data:
    frame: pd.DataFrame  # the columns in use; its index names the rows in messages
    name: str
    shown: str  # as messages name it
    read_as: str
    details: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    def fault(self, position: int, cause: str) -> WordfreqError:
        return WordfreqError(f"{self.shown}, row {self.frame.index[position]}: {cause}")


def load(source: Any, formulas: Sequence[Formula], options: ReadOptions) -> Data:
    """The columns that any of ``formulas`` uses, read once."""

    def columns(available: Sequence[str], where: str) -> list[str]:
        return list(dict.fromkeys(name for f in formulas for name in f.columns(available, where)))

    if isinstance(source, WordCounts):
        return _words(read(source, options), columns)
    if not isinstance(source, str | os.PathLike):
        return _in_memory(source, columns, "The data")
    is_book = named_edition(source) or (isinstance(source, str) and book_number(source))
    if is_book or existing_path(source).is_dir():
        return _words(read(source, options), columns)

    with open_file(existing_path(source)) as blob:
        table = _table(blob, formulas, columns, options)
        if table is None:
            return _words(read_blob(blob, source_name(source), options), columns)
        frame, warnings = table
        read_as = f"a table, rows {frame.index[0]:,}–{frame.index[-1]:,}"
        details = {"file": blob.name, "sha256": blob.sha256(), **options.choices()}
        return Data(frame, source_name(source), blob.name, read_as, details, tuple(warnings))


def _table(
    blob: Blob, formulas: Sequence[Formula], columns: Columns, options: ReadOptions
) -> tuple[pd.DataFrame, list[str]] | None:
    """The file's own columns; None for a text, or a word list that lacks one of them."""
    wanted = {name for formula in formulas for name in formula.names} - {"np"}
    of_words = all(name.partition(".")[0] in WORD_COLUMNS for name in wanted)
    grid, notes = _only_grid(blob, options)
    if grid is None and not of_words and _has_header(blob, wanted):
        grid, notes = _only_grid(blob, replace(options, format="table"))
    if grid is None:
        return None
    names, rows = split_header(grid, wanted)
    if of_words and not wanted <= set(names):
        return None
    factors = {name for formula in formulas for name in formula.factors}
    used = columns(names, grid.name)
    frame, warnings = to_frame(names, rows, used, formulas[0].response, factors, options.decimal)
    return frame, [*notes, *warnings]


def load_new_rows(
    source: Any, fitted: Data, needed: Sequence[str], factors: Collection[str], options: ReadOptions
) -> Data:
    """Rows to predict for. A column ``word`` stands in for ``length``."""

    def columns(available: Sequence[str], where: str) -> list[str]:
        by_word = "length" not in available and "word" in available
        wanted = ["word" if name == "length" and by_word else name for name in needed]
        for name in set(wanted) - set(available):
            raise WordfreqError(f"{where} has no column '{name}', which the formula needs. Add it.")
        return list(dict.fromkeys(wanted))

    if isinstance(source, str | os.PathLike):
        with open_file(existing_path(source)) as blob:
            grid, _ = _only_grid(blob, replace(options, format="table", sheet=None))
        if grid is None:
            raise WordfreqError(f"{blob.name} is not one table. Save the new rows as CSV or xlsx.")
        names, rows = split_header(grid, [*needed, "word"])
        frame, _ = to_frame(
            names, rows, columns(names, grid.name), None, {*factors, "word"}, options.decimal
        )
        data = Data(frame, source_name(source), grid.name, "a table")
    else:
        data = _in_memory(source, columns, "The new data")
    if "word" in data.frame and "tokenizer" in fitted.details:
        data.frame["word"] = [
            normalise(str(word), options.keep_case) for word in data.frame["word"]
        ]
    if "length" in needed and "length" not in data.frame:
        data.frame["length"] = data.frame["word"].str.normalize("NFC").str.len()
    return data


def from_arrays(counts: Any, covariates: Any) -> tuple[pd.DataFrame, str]:
    """A frame and the formula that regresses the counts on every column."""
    if isinstance(covariates, pd.DataFrame) or getattr(covariates, "name", None):
        frame = pd.DataFrame(covariates).rename(columns=str)
    else:
        values = np.asarray(covariates)
        if values.ndim not in (1, 2):
            raise UsageError(
                "Give a formula, or the covariates as an array with a row for each count."
            )
        frame = pd.DataFrame(values).rename(columns=lambda index: f"x{index + 1}")
    if np.ndim(counts) != 1 or len(counts) != len(frame):
        raise UsageError(f"Give one count for each of the {len(frame):,} rows of covariates.")
    if (
        isinstance(counts, pd.Series)
        and isinstance(covariates, pd.DataFrame | pd.Series)
        and not counts.index.equals(covariates.index)
    ):
        raise UsageError("The counts and the covariates have different indexes. Align them first.")
    # A column of ones is the intercept, which the formula has already.
    terms = [
        f"`{name}`" if not name.isidentifier() else name
        for name in frame.columns
        if not (frame[name] == 1).all()
    ]
    response = "k"
    while response in frame:
        response += "_"
    return frame.assign(**{response: np.asarray(counts)}), f"{response} ~ {' + '.join(terms) or 1}"


def _has_header(blob: Blob, wanted: set[str]) -> bool:
    """Whether a file that did not look like a table has the formula's names on one line."""
    lines = blob.head().decode(errors="ignore").splitlines()[:MOST_TITLE_ROWS]
    return any(wanted <= set(re.findall(r"[\w.]+", line)) for line in lines)


def _only_grid(blob: Blob, options: ReadOptions) -> tuple[Grid | None, tuple[str, ...]]:
    """The file's table and any warning about its encoding; None if it is not one table."""
    found: tuple[Grid | None, tuple[str, ...]] = None, ()
    for at, member in enumerate(unpack(blob)):
        if at:
            return None, ()
        with open_content(member, options) as content:
            if isinstance(content.data, Grid):
                found = content.data, tuple(filter(None, [content.warning]))
    return found


def _in_memory(source: Any, columns: Columns, shown: str) -> Data:
    try:
        frame = pd.DataFrame(source).rename(columns=str)
    except (TypeError, ValueError) as error:
        raise UsageError(
            f"{shown} must be a DataFrame, or a dict of columns of one length."
        ) from error
    used = columns(list(frame.columns), shown)
    if frame[used].columns.has_duplicates:
        raise WordfreqError(f"{shown} has two columns of one name. Rename one.")
    if not len(frame):
        raise WordfreqError(f"{shown} has no rows.")
    return Data(frame[used].copy(), "data", shown, "a DataFrame")


def _words(corpus: Corpus, columns: Columns) -> Data:
    if corpus.counts is None:
        raise WordfreqError(
            f"{corpus.name} has counts but no words or other columns to regress on."
        )
    frame = corpus.counts.to_frame()
    frame["length"] = frame["word"].str.len()
    frame.index = pd.Index(frame["word"].map(repr), name=None)
    used = columns(WORD_COLUMNS, f"{corpus.title}, with one row a word,")
    read_as = f"{corpus.read_as}; one row a word"
    return Data(
        frame[used], corpus.name, corpus.title, read_as, corpus.provenance(), corpus.warnings
    )
