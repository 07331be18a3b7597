"""The brief form of a report: as text for a terminal, and as HTML for a notebook."""

import html
import textwrap
from collections.abc import Sequence

from .table import Table, on_one_line

_WRAPPER = textwrap.TextWrapper(96, break_on_hyphens=False, break_long_words=False)


def as_text(parts: Sequence[str | Table]) -> str:
    return "\n\n".join(
        part.to_text()
        if isinstance(part, Table)
        else "\n".join(_WRAPPER.fill(on_one_line(line)) for line in part.split("\n"))
        for part in parts
    )


def as_html(parts: Sequence[str | Table]) -> str:
    return "".join(
        part.to_html()
        if isinstance(part, Table)
        else f'<p class="tex2jax_ignore" style="white-space:pre-line">{html.escape(part)}</p>'
        for part in parts
    )
