"""The rows of a regression: from a table, a DataFrame, arrays, or a text with one row a word."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...counts import WordCounts
from ...errors import UsageError, WordfreqError
from ...sources.corpus import Corpus
from ...sources.options import ReadOptions
from ...sources.read import Cells, read_cells
from ...sources.resolve import InMemory, Local, Source
from ...sources.tables.columns import Columns
from ...sources.tables.frame import in_use, split_header
from ...sources.tables.grid import Grid
from ...sources.words.spelling import normalise
from .formula import Formula

WORD_COLUMNS = ["word", "count", "length"]

# Picks the columns in use from those available, naming the data in any error.
Picker = Callable[[Sequence[str], str], list[str]]


@dataclass(frozen=True)
class Data:
    columns: Columns
    source: dict[str, Any]  # how it was read, for the record
    warnings: Sequence[str] = ()


def load(sources: Sequence[Source], formulas: Sequence[Formula], options: ReadOptions) -> Data:
    """The columns that any of ``formulas`` uses, read once."""
    wanted = frozenset(name for formula in formulas for name in formula.required)
    of_words = wanted <= set(WORD_COLUMNS)

    def pick(available: Sequence[str], where: str) -> list[str]:
        return list(dict.fromkeys(name for f in formulas for name in f.columns(available, where)))

    def has_own_columns(grid: Grid) -> bool:
        """A word list that lacks a column, such as length, is read as the text's counts."""
        return not of_words or wanted <= set(split_header(grid, wanted)[0])

    source = sources[0]
    if isinstance(source, InMemory) and not isinstance(source.value, WordCounts):
        columns = _in_memory(source.value, pick, "The data", options)
        return Data(columns, {"origin": "table", "name": "data", "read_as": "a DataFrame"})
    expecting = options if of_words else replace(options, expected_columns=wanted)
    table = read_cells(sources, expecting, has_own_columns)
    if isinstance(table, Corpus):
        return _words(table, pick)
    names, rows = split_header(table.grid, wanted)
    used = pick(names, rows.name)
    columns, warnings = in_use(names, rows, used, formulas[0].response, options.decimal)
    # Typed now, so that a million rows of cells are not kept while the sampler runs.
    columns = columns.typed(used, {name for formula in formulas for name in formula.all.factors})
    read_as = f"a table, rows {columns.frame.index[0]:,}–{columns.frame.index[-1]:,}"
    record = {"origin": "table", **table.details, "name": source.name, "read_as": read_as}
    return Data(columns, record, [*table.warnings, *warnings])


def load_new_rows(
    source: Any, needed: Sequence[str], group: str | None, of_text: bool, options: ReadOptions
) -> Columns:
    """Rows to predict for. A column ``word`` stands in for ``length``; ``group`` may be absent."""

    def pick(available: Sequence[str], where: str) -> list[str]:
        by_word = "length" not in available and "word" in available
        wanted = ["word" if name == "length" and by_word else name for name in needed]
        for name in set(wanted) - set(available):
            raise WordfreqError(f"{where} has no column '{name}', which the formula needs. Add it.")
        return list(dict.fromkeys([*wanted, *(name for name in available if name == group)]))

    if isinstance(source, str | os.PathLike):
        file, as_table = Local(os.fsdecode(source)), replace(options, format="table", sheet=None)
        if not isinstance(table := read_cells([file], as_table, lambda _: True), Cells):
            raise WordfreqError(f"{file.typed} is not one table. Save the new rows as CSV or xlsx.")
        names, rows = split_header(table.grid, [*needed, "word"])
        columns, _ = in_use(names, rows, pick(names, rows.name), None, options.decimal)
    else:
        columns = _in_memory(source, pick, "The new data", options)
    frame = columns.frame
    if "word" in frame and of_text:
        frame["word"] = [
            normalise(str(word), options.keep_case, options.word_rules) for word in frame["word"]
        ]
    if "length" in needed and "length" not in frame:
        frame["length"] = frame["word"].astype(str).str.normalize("NFC").str.len()
    return columns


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


def _in_memory(source: Any, pick: Picker, shown: str, options: ReadOptions) -> Columns:
    try:
        frame = pd.DataFrame(source).rename(columns=str)
    except (TypeError, ValueError) as error:
        raise UsageError(
            f"{shown} must be a DataFrame, or a dict of columns of one length."
        ) from error
    used = pick(list(frame.columns), shown)
    if frame[used].columns.has_duplicates:
        raise WordfreqError(f"{shown} has two columns of one name. Rename one.")
    if not len(frame):
        raise WordfreqError(f"{shown} has no rows.")
    return Columns(frame[used].copy(), shown, options.decimal)


def _words(corpus: Corpus, pick: Picker) -> Data:
    if corpus.counts is None:
        raise WordfreqError(
            f"{corpus.name} has counts but no words or other columns to regress on."
        )
    frame = corpus.counts.to_frame()
    frame["length"] = frame["word"].str.len()
    frame.index = pd.Index(frame["word"].map(repr), name=None)
    used = pick(WORD_COLUMNS, f"{corpus.title}, with one row a word,")
    record = corpus.provenance() | {"read_as": f"{corpus.read_as}; one row a word"}
    return Data(Columns(frame[used], corpus.title), record, corpus.warnings)
