"""A table in LaTeX that fits the text width of a plain article. Users' text stays text."""

import re
import textwrap
from collections.abc import Iterable, Sequence

LINE_POINTS, GAP_POINTS = 345, 8
# Each size, with the width of a digit in points. Letters average a little more.
SIZES = {"normalsize": 5.0, "small": 4.63, "footnotesize": 4.25, "scriptsize": 3.99}
LETTER = 1.15
NARROWEST_TEXT = 14  # characters
ROWS_ON_A_PAGE = 30
_ESCAPES = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}",
    "*": "{*}", "ρ": r"$\rho$", "β": r"$\beta$", "₀": "$_0$", "₁": "$_1$", "₂": "$_2$",
    "−": "$-$", "≤": r"$\le$", "≥": r"$\ge$", "μ": r"$\mu$", "σ": r"$\sigma$", '"': "''",
}  # fmt: skip
_ENGINE = "% Some letters here need LuaLaTeX or XeLaTeX, with fontspec and a font that has them."
_BEYOND_PDFLATEX = re.compile("[^ -~¡£§©°¿À-ÏÑ-Ýß-ïñ-ýÿĆ-ďĚěĞğİıĹ-ľŁ-ňŐ-ťŮ-űŹ-ž–—‘’“”…]")


def escaped(text: str) -> str:
    return "".join(_ESCAPES.get(character, character) for character in text)


def table(header: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int) -> str:
    """Type is made smaller, headings are stacked, and then columns of text are wrapped."""
    cells = [[row[at] for row in rows] for at in range(len(header))]
    widths = [
        max(map(_width, [*name.split(), *column]), default=1)
        for name, column in zip(header, cells, strict=True)
    ]
    least = [
        min(w, NARROWEST_TEXT * LETTER) if at < text_columns else w for at, w in enumerate(widths)
    ]
    room = {
        size: (LINE_POINTS - GAP_POINTS * (len(header) - 1)) / digit
        for size, digit in SIZES.items()
    }
    fitting = [size for size in list(SIZES)[:3] if sum(widths) <= room[size]]
    size = next(
        iter(fitting), "footnotesize" if sum(least) <= room["footnotesize"] else "scriptsize"
    )
    gap = GAP_POINTS
    if sum(least) > room[size]:
        gap //= 2
        room[size] += gap * (len(header) - 1) / SIZES[size]
        for at, name in enumerate(header[:text_columns]):
            least[at] = max([min(widths[at], NARROWEST_TEXT / 2), *map(_width, name.split())])
    spare = max(room[size] - sum(least), 0) / max(sum(widths) - sum(least), 1)
    given = [low + min(spare, 1) * (full - low) for low, full in zip(least, widths, strict=True)]
    wraps = [own < full for own, full in zip(given, widths, strict=True)]
    sides = ("l" * text_columns).ljust(len(header), "r")
    kinds = (
        f"p{{{w * SIZES[size]:.0f}pt}}" if wrap else s
        for w, wrap, s in zip(given, wraps, sides, strict=True)
    )

    def line(texts: Iterable[str]) -> str:
        each = zip(texts, wraps, strict=True)
        return " & ".join(_wrapped(text) if wrap else escaped(text) for text, wrap in each)

    names = " & ".join(map(_stacked, header, given, sides))
    kind = "longtable" if len(rows) > ROWS_ON_A_PAGE else "tabular"
    body = "".join(f"{line(row)} \\tabularnewline\n" for row in rows)
    is_long = kind == "longtable"
    lines = [
        rf"% Needs \usepackage{{booktabs{',longtable' * is_long}}}",
        _ENGINE if _BEYOND_PDFLATEX.search(names + body.replace("\n", "")) else "",
        rf"{{\{size}\setlength{{\tabcolsep}}{{{gap // 2}pt}}" + r"\noindent" * (not is_long),
        rf"\begin{{{kind}}}{{@{{}}{''.join(kinds)}@{{}}}}",
        r"\toprule",
        rf"{names} \tabularnewline",
        r"\midrule" + r"\endhead" * is_long,
        body + r"\bottomrule",
        rf"\end{{{kind}}}}}",
    ]
    return "".join(f"{each}\n" for each in lines if each)


def _width(text: str) -> float:
    """In digits."""
    narrow, wide = (
        sum(map(text.count, " .,:;()'ijlt")),
        sum(c.isupper() or c in "mw%−–—" for c in text),
    )
    return len(text) + (LETTER - 1) * sum(map(str.isalpha, text)) - 0.38 * narrow + 0.55 * wide


def _stacked(name: str, width: float, side: str) -> str:
    lines = textwrap.wrap(
        name, max(int(width / LETTER), 1), break_long_words=False, break_on_hyphens=False
    )
    stack = r"\\".join(rf"\strut {escaped(line)}" for line in lines)
    return (
        rf"\shortstack[{side}]{{{stack}}}" if _width(name) > width and lines[1:] else escaped(name)
    )


def _wrapped(text: str) -> str:
    """A long name may have no space, so it may break after every few characters."""
    words = (
        r"\allowbreak{}".join(map(escaped, re.findall(".{1,7}" if word[12:] else ".+", word)))
        for word in text.split()
    )
    return r"\raggedright " + " ".join(words)
