"""Deciding whether each column is numbers or a factor, and refusing one that is neither."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import pandas as pd

from ..errors import WordfreqError, quoted
from ..sources.tables.frame import SAMPLE_ROWS, text_among_numbers
from .data import Data

_DRESSED_NUMBER = (
    r"-?[$€£¥] ?-?[\d.,]+|-?[\d.,]+ ?[%$€£]|\d{1,4}([-/.])\d\d?\1\d{1,4}(?:[ T][\d:]+)?"
)


def checked(data: Data, factors: Collection[str]) -> Data:
    """With each column either numbers or a factor, and nothing missing."""
    columns: dict[str, Any] = {}
    for name in data.frame.columns:
        column = data.frame[name]
        if (missing := column.isna() | (column == "")).any():
            raise data.fault(
                int(missing.argmax()), f"'{name}' is missing. Fill it in or remove the row."
            )
        if isinstance(column.dtype, pd.CategoricalDtype):
            column = column.cat.remove_unused_categories()
        elif column.dtype.kind in "mM":
            raise WordfreqError(
                f"{data.shown}: '{name}' holds dates. Make it a number, such as the year."
            )
        elif column.dtype.kind in "iuf":
            # Floats, because integers overflow in silence in a term such as I(year ** 6).
            column = column if name in factors else column.astype(float)
        elif column.dtype.kind != "b":
            column = _numbers_or_text(data, name, name in factors)
        columns[name] = column.array
    return replace(data, frame=pd.DataFrame(columns, index=data.frame.index))


def _numbers_or_text(data: Data, name: str, is_factor: bool) -> pd.Series:
    text = data.frame[name].astype(str).str.normalize("NFC").astype(object)
    if not is_factor and text.iloc[:SAMPLE_ROWS].str.fullmatch(_DRESSED_NUMBER).all():
        raise data.fault(
            0,
            f"'{name}' is {quoted(text.iloc[0])}: a date, or a number with a unit. "
            f"Make it a plain number, or write C({name}) if the column is a factor.",
        )
    if pd.to_numeric(text.iloc[:SAMPLE_ROWS], errors="coerce").isna().mean() >= 0.5:
        return text
    numbers = pd.to_numeric(text, errors="coerce")
    stray = numbers.isna()
    if is_factor:
        # As numbers, the levels 2 and 10 fall in their natural order.
        return text if stray.any() or numbers.nunique() != text.nunique() else numbers
    if stray.any():
        at = int(stray.argmax())
        raise data.fault(at, text_among_numbers(name, text.iloc[at]))
    return numbers.astype(float)
