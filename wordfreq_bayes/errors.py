"""The errors that users can meet. Each message names the cause and the way out."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

# A flag, with its value if one follows. What stands in quotation marks is the user's own text.
_FLAG = re.compile(
    r"""(?x) (?<!\w)(?:'[^']*'|"[^"]*")(?!\w)
    | (?<![^\s(]) --(?P<flag>[a-z]+(?:-[a-z]+)*) (?![\w-]|\.\w)
      (?: \ (?P<literal>\d[\d.e+]*\b|'[^']*')
        | \ (?P<choice>text|table|spectrum|vertical|point|comma|none|paper|grouped|words
                       |spc|shift|hurdle|scaled|waring|(?:fr|it|ca|tr)(?=,))\b )?"""
)
_OTHER_SPELLINGS = {
    " with --out": "",
    "another --out": "another folder",
    "--quantile": "--quantiles",
    "`wordfreq batch`": "batch()",
    "`wordfreq compare`": "compare()",
}


class WordfreqError(Exception):
    """The root of every error that bad input, a failed download or a failed write raises.

    Parameters
    ----------
    message
        The cause and the way out, as the command line prints them. ``str(error)`` names the
        library's keywords where ``error.message`` names flags.

    Examples
    --------
    >>> try:
    ...     wb.analyze([1, 1, 2], min_count=5)
    ... except wb.WordfreqError as error:
    ...     print(error)
    No count reaches 5: the largest is 2. Lower `min_count`.
    """

    @property
    def message(self) -> str:
        """The message as the command line prints it."""
        return str(self.args[0]) if self.args else ""

    def __str__(self) -> str:
        # Any further argument is advice for Python alone.
        return " ".join([with_keywords(self.message), *map(str, self.args[1:])])


class UsageError(WordfreqError):
    """A wrong call: the settings are at fault, not the data."""


class NoTextError(WordfreqError):
    """A file with nothing to count. Inside a folder or archive it is passed over, with a word."""


class WriteError(WordfreqError):
    """A full disk or a closed folder. It stops a batch, since no other item would fare better."""


def with_keywords(message: str) -> str:
    """A message for Python: ``--format text`` becomes ``format='text'``."""

    def keyword(match: re.Match[str]) -> str:
        if not match["flag"]:
            return match[0]
        value = match["literal"] or (match["choice"] and repr(match["choice"]))
        name = match["flag"].replace("-", "_")
        return f"{name}={value}" if value else f"`{name}`"

    for for_the_shell, for_python in _OTHER_SPELLINGS.items():
        message = message.replace(for_the_shell, for_python)
    return _FLAG.sub(keyword, message)


def did_you_mean(typed: str, choices: Iterable[str]) -> str:
    """A sentence that suggests the nearest choice, with a leading space; or nothing."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = get_close_matches(typed.lower(), by_lower_case, n=1, cutoff=0.6)
    return f" Did you mean '{by_lower_case[close[0]]}'?" if close else ""


def quoted(text: object, longest: int = 40) -> str:
    """A user's value, made short and printable for a message."""
    shown = str(text)
    return repr(shown if len(shown) <= longest else shown[:longest] + "…")


def first_line(error: BaseException) -> str:
    """Another library's error, cut down to fit in one of ours."""
    lines = str(error).strip().splitlines()
    return lines[0][:200].rstrip(".") if lines else type(error).__name__
