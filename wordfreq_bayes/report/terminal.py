"""The brief form of a report: as text for a terminal, and as HTML for a notebook."""

import html
import textwrap
from collections.abc import Sequence

from .table import Table, on_one_line

UNWRAPPED = "  "  # opens a line that must stay whole, such as a command
_WRAPPER = textwrap.TextWrapper(width=96, break_on_hyphens=False, break_long_words=False)


def as_text(parts: Sequence[str | Table]) -> str:
    return "\n\n".join(map(_text, parts))


def as_html(parts: Sequence[str | Table]) -> str:
    return "".join(map(_html, parts))


def _text(part: str | Table) -> str:
    if isinstance(part, Table):
        return part.to_text()
    if part.startswith(UNWRAPPED):
        return on_one_line(part)
    return "\n".join(_WRAPPER.fill(on_one_line(line)) for line in part.split("\n"))


def _html(part: str | Table) -> str:
    if isinstance(part, Table):
        return part.to_html()
    # The class keeps a notebook from setting $x_1$ as mathematics.
    return f'<p class="tex2jax_ignore" style="white-space:pre-line">{html.escape(part)}</p>'
