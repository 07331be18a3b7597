"""Which columns a formula uses. A formula is Python code: never take one from a data file."""

import keyword
import re
from collections.abc import Sequence
from dataclasses import dataclass

from formulaic.transforms import TRANSFORMS

from ..errors import UsageError, WordfreqError, did_you_mean, quoted

_STRING = re.compile(r"`[^`]*`|\"[^\"]*\"|'[^']*'")
_NAME = re.compile(r"`([^`]+)`|(?<![\w.])([^\W\d][\w.]*+)(?!\s*=[^=])(\s*\()?")


@dataclass(frozen=True)
class Formula:
    text: str

    def __post_init__(self) -> None:
        left, tilde, right = self._without_strings().partition("~")
        if not (left.strip() and tilde and right.strip()) or "~" in right:
            raise UsageError(
                f"The formula {quoted(self.text, 80)} must have the counts on the left of one ~ "
                "and the regressors on the right, as in 'k ~ x + group'."
            )

        if "|" in re.sub(r"[({`].*[)}`]", "", right):
            raise UsageError("A formula has no | here: there are no random effects. Use + group.")
        if self.response in self.regressor_names:
            raise UsageError(
                f"'{self.response}' is on both sides of the formula. Remove it from the right."
            )

    def _without_strings(self) -> str:
        return _STRING.sub(lambda found: found[0] if found[0][0] == "`" else "0", self.text)

    @property
    def response(self) -> str | None:
        """The column of counts; None if the left side is an expression."""
        found = _NAME.fullmatch(self.text.partition("~")[0].strip())
        return found and (found[1] or found[2])

    @property
    def names(self) -> list[str]:
        """What may be columns, in order. Of ``x.clip(0)`` that is ``x``."""
        found = _NAME.findall(self._without_strings())
        names = (
            ticked or (name.rpartition(".")[0] if call else name) for ticked, name, call in found
        )
        return list(dict.fromkeys(filter(None, names)))

    @property
    def regressor_names(self) -> list[str]:
        """The bare names on the right: ``x`` in ``np.log(x)``, but not in ``x.str.len()``."""
        found = _NAME.findall(self._without_strings().partition("~")[2])
        return [ticked or name for ticked, name, call in found if not call]

    @property
    def factors(self) -> set[str]:
        """The columns wrapped in ``C()``."""
        found = re.findall(r"\bC\(\s*(?:`([^`]+)`|([\w.]+))\s*[,)]", self.text)
        return {ticked or name for ticked, name in found}

    def columns(self, available: Sequence[str], where: str) -> list[str]:
        """The columns in use, or an error for one that is not there."""
        used = []
        for name in self.names:
            head = name.partition(".")[0]
            if name in available or head in available:
                used.append(name if name in available else head)
            elif (
                head not in TRANSFORMS
                and head not in ("Q", "int", "float", "str", "bool")
                and not keyword.iskeyword(head)
            ):
                shown = ", ".join(filter(None, available[:12]))
                hint = did_you_mean(name, available) or f" Its columns are {shown}."
                raise WordfreqError(f"{where} has no column '{name}'.{hint}")
        quoted_names = [
            name for name in re.findall(r"\bQ\(\s*['\"](.*?)['\"]", self.text) if name in available
        ]
        uses_all = re.search(r"(?<![\w.)\]])\.(?![\w.])", self._without_strings())
        return list(
            dict.fromkeys([*used, *quoted_names, *filter(None, available if uses_all else ())])
        )
