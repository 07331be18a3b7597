"""The errors that users can meet. Each message names the cause and the way out."""

from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches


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

    _for_python: str | None = None

    @property
    def message(self) -> str:
        """The message as the command line prints it."""
        return str(self.args[0]) if self.args else ""

    def __str__(self) -> str:
        advice_for_python = map(str, self.args[1:])
        return " ".join([self._for_python or self.message, *advice_for_python])


def reword_for_python(error: WordfreqError, reworded: Callable[[str], str]) -> None:
    """Change what ``str(error)`` says, and leave ``error.message`` as it is."""
    error._for_python = reworded(error._for_python or error.message)


class UsageError(WordfreqError):
    """A wrong call: the settings are at fault, not the data."""


class NoTextError(WordfreqError):
    """A file with nothing to count. Inside a folder or archive it is passed over, with a word."""


class UnlikeError(WordfreqError):
    """Files that cannot be counted together, though each could be by itself."""


class NotAmongError(WordfreqError):
    """A column or sheet that is not there. ``choices`` are those that are."""

    def __init__(self, message: str, choices: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.choices = choices


class WriteError(WordfreqError):
    """A full disk or a closed folder. It stops a batch, since no other item would fare better."""


def did_you_mean(typed: str, choices: Iterable[str]) -> str:
    """A sentence that suggests the nearest choice, with a leading space; or nothing."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = get_close_matches(typed.lower(), by_lower_case, n=1, cutoff=0.6)
    if not close:
        return ""
    return f" Did you mean '{by_lower_case[close[0]]}'?"


def quoted(text: object, longest: int = 40) -> str:
    """A user's value, made short and printable for a message."""
    shown = str(text)
    return repr(shown if len(shown) <= longest else shown[:longest] + "…")


def some_quoted(values: Sequence[object], most: int = 5) -> str:
    """Such as "'a', 'b' and 7 more"."""
    shown = [quoted(value) for value in values[:most]]
    if len(values) > most:
        shown.append(f"{len(values) - most:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def explained(error: Exception) -> str:
    """Any error, as a user is told of it."""
    if isinstance(error, WordfreqError):
        return error.message
    if isinstance(error, MemoryError):
        return "Out of memory. Use a smaller input, or fewer --jobs."
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        cause = error.strerror or error
        return f"{place}{cause}. Check the path, its permissions and the free space."
    return (
        f"Unexpected {type(error).__name__}: {first_line(error)}. This is a bug; "
        "WORDFREQ_DEBUG=1 shows where."
    )


def first_line(error: BaseException) -> str:
    """Another library's error, cut down to fit in one of ours."""
    lines = str(error).strip().splitlines()
    return lines[0][:200].rstrip(".") if lines else type(error).__name__
