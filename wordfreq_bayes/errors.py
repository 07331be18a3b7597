"""The errors that users can meet. Each message names the cause and the way out."""

from collections.abc import Iterable
from difflib import get_close_matches


class WordfreqError(Exception):
    """Bad data, a failed download or a failed write."""


class UsageError(WordfreqError):
    """A wrong call: the settings are at fault, not the data."""


class NoTextError(WordfreqError):
    """A file with nothing to count. Inside a folder or archive it is passed over, with a word."""


class WriteError(WordfreqError):
    """A full disk or a closed folder. It stops a batch, since no other item would fare better."""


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
