"""The rows of a regression: from a table, a DataFrame, arrays, or a text with one row a word."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...corpus import Corpus
from ...counts import WordCounts
from ...errors import UsageError, WordfreqError
from ...sources.cells import Cells
from ...sources.choice.sieve import Subset
from ...sources.options import ReadOptions
from ...sources.read import read_cells
from ...sources.resolve import InMemory, Local, Source
from ...sources.tables.columns import Columns, in_use
from ...sources.tables.grid import Grid
from ...sources.tables.headers import split_header
from ...sources.words.spelling import normalise
from ..common.formula import Formula, spelt_in_formula

WORD_COLUMNS = ["word", "count", "length"]

# Picks the columns in use from those available, naming the data in any error.
Picker = Callable[[Sequence[str], str], list[str]]


@dataclass(frozen=True)
class Data:
    columns: Columns
    source: dict[str, Any]  # how it was read, for the record
    warnings: Sequence[str] = ()
    of_words: bool = False  # whether the rows are the words of a text


def load(sources: Sequence[Source], formulas: Sequence[Formula], reading: ReadOptions) -> Data:
    """The columns that any of ``formulas`` uses, read once."""
    wanted = frozenset(name for formula in formulas for name in formula.required)
    could_be_words = wanted <= set(WORD_COLUMNS)

    def pick(available: Sequence[str], where: str) -> list[str]:
        used = [name for formula in formulas for name in formula.columns(available, where)]
        return list(dict.fromkeys(used))

    def is_table_of_rows(grid: Grid) -> bool:
        """A word list that lacks a column, such as length, is read as the text's counts."""
        if not could_be_words:
            return True
        header, _ = split_header(grid, wanted)
        return wanted <= set(header)

    source = sources[0]
    if isinstance(source, InMemory) and not isinstance(source.value, WordCounts):
        if reading.where:
            raise UsageError("--where is for files. Choose a DataFrame's rows with pandas.")
        _require_no_metadata(reading)
        columns = _in_memory(source.value, pick, "The data", reading)
        return Data(columns, {"origin": "table", "name": "data", "read_as": "a DataFrame"})
    if not could_be_words:
        reading = replace(reading, expected_columns=wanted)
    table = read_cells(sources, reading, is_table_of_rows)
    if isinstance(table, Corpus):
        return _one_row_a_word(table, pick)

    _require_no_metadata(reading)
    header, rows = split_header(table.grid, wanted)
    used = pick(header, rows.name)
    columns, warnings = in_use(header, rows, used, formulas[0].response, reading.decimal)
    # The columns are typed here, so that a million rows of cells are not kept during sampling.
    factors = {name for formula in formulas for name in formula.all.factors}
    columns = columns.typed(used, factors)
    read_as = f"a table, rows {columns.frame.index[0]:,}–{columns.frame.index[-1]:,}"
    if subset := table.details.get("subset"):
        read_as += f"; {Subset(**subset).in_words()}"
    return Data(
        columns=columns,
        source={"origin": "table", **table.details, "name": source.name, "read_as": read_as},
        warnings=[*table.warnings, *warnings],
    )


def load_new_rows(
    source: Any, regressors: Sequence[str], group: str | None, of_text: bool, reading: ReadOptions
) -> Columns:
    """Rows to predict for. A column ``word`` stands in for ``length``; ``group`` may be absent."""

    def pick(available: Sequence[str], where: str) -> list[str]:
        wanted = list(regressors)
        if "length" in wanted and "length" not in available and "word" in available:
            wanted[wanted.index("length")] = "word"
        for name in wanted:
            if name not in available:
                raise WordfreqError(
                    f"{where} has no column '{name}', which the formula needs. Add it."
                )
        if group is not None and group in available:
            wanted.append(group)
        return list(dict.fromkeys(wanted))

    is_array = isinstance(source, np.ndarray) or (isinstance(source, list) and np.ndim(source) == 2)
    if is_array:
        source = _with_column_names(source, regressors)
    if isinstance(source, str | os.PathLike):
        columns = _new_rows_of_file(Local(os.fsdecode(source)), pick, regressors, reading)
    else:
        columns = _in_memory(source, pick, "The new data", reading)

    frame = columns.frame
    if "word" in frame and of_text:
        frame["word"] = [
            normalise(str(word), reading.keep_case, reading.word_rules) for word in frame["word"]
        ]
    if "length" in regressors and "length" not in frame:
        frame["length"] = frame["word"].astype(str).str.normalize("NFC").str.len()
    return columns


def from_arrays(counts: Any, covariates: Any) -> tuple[pd.DataFrame, str]:
    """A frame and the formula that regresses the counts on every column."""
    frame = _frame_of_covariates(covariates)
    if np.ndim(counts) != 1 or len(counts) != len(frame):
        raise UsageError(f"Give one count for each of the {len(frame):,} rows of covariates.")
    if (
        isinstance(counts, pd.Series)
        and isinstance(covariates, pd.DataFrame | pd.Series)
        and not counts.index.equals(covariates.index)
    ):
        raise UsageError("The counts and the covariates have different indexes. Align them first.")
    # A column of ones is the intercept, which the formula has already.
    terms = [spelt_in_formula(name) for name in frame.columns if not (frame[name] == 1).all()]
    right_side = " + ".join(terms) or "1"
    response = "k"
    while response in frame:
        response += "_"
    return frame.assign(**{response: np.asarray(counts)}), f"{response} ~ {right_side}"


def _frame_of_covariates(covariates: Any) -> pd.DataFrame:
    """Columns that have no names are called x1, x2 and so on."""
    has_names = isinstance(covariates, pd.DataFrame) or getattr(covariates, "name", None)
    if has_names:
        return pd.DataFrame(covariates).rename(columns=str)
    values = np.asarray(covariates)
    if values.ndim not in (1, 2):
        raise UsageError("Give a formula, or the covariates as an array with a row for each count.")
    return pd.DataFrame(values).rename(columns=lambda index: f"x{index + 1}")


def _with_column_names(array: Any, regressors: Sequence[str]) -> pd.DataFrame:
    frame = pd.DataFrame(array)
    if frame.shape[1] != len(regressors):
        raise UsageError(f"Give one column for each of {', '.join(regressors)}.")
    return frame.set_axis(list(regressors), axis="columns")


def _new_rows_of_file(
    file: Local, pick: Picker, regressors: Sequence[str], reading: ReadOptions
) -> Columns:
    as_table = replace(reading.unselected(), format="table", sheet=None)
    table = read_cells([file], as_table, lambda grid: True)
    if not isinstance(table, Cells):
        raise WordfreqError(f"{file.typed} is not one table. Save the new rows as CSV or xlsx.")
    header, rows = split_header(table.grid, [*regressors, "word"])
    columns, _ = in_use(header, rows, pick(header, rows.name), None, reading.decimal)
    return columns


def _in_memory(source: Any, pick: Picker, shown: str, reading: ReadOptions) -> Columns:
    try:
        frame = pd.DataFrame(source).rename(columns=str)
    except (TypeError, ValueError) as error:
        raise UsageError(
            f"{shown} must be a DataFrame, or a dict of columns of one length."
        ) from error
    frame = frame[pick(list(frame.columns), shown)]
    if frame.columns.has_duplicates:
        raise WordfreqError(f"{shown} has two columns of one name. Rename one.")
    if len(frame) == 0:
        raise WordfreqError(f"{shown} has no rows.")
    return Columns(frame.copy(), shown, reading.decimal)


def _require_no_metadata(reading: ReadOptions) -> None:
    if reading.metadata is not None or reading.names:
        raise UsageError("--metadata and --names are for texts. Put those columns in the table.")


def _one_row_a_word(corpus: Corpus, pick: Picker) -> Data:
    if corpus.counts is None:
        raise WordfreqError(
            f"{corpus.name} has counts but no words or other columns to regress on."
        )
    frame = corpus.counts.to_frame()
    frame["length"] = frame["word"].str.len()
    frame.index = pd.Index(frame["word"].map(repr), name=None)  # a message names a row by its word
    used = pick(WORD_COLUMNS, f"{corpus.title}, with one row a word,")
    return Data(
        columns=Columns(frame[used], corpus.title),
        source=corpus.provenance() | {"read_as": f"{corpus.read_as}; one row a word"},
        warnings=corpus.warnings,
        of_words=True,
    )
