"""Which columns a formula uses. A formula is Python code: never take one from a data file."""

import ast
import builtins
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from formulaic.errors import FormulaParsingError
from formulaic.parser.algos import tokenize
from formulaic.transforms import TRANSFORMS
from formulaic.utils.code import sanitize_variable_names

from ...errors import UsageError, WordfreqError, did_you_mean, first_line, quoted


@dataclass
class Uses:
    """The names in some terms, in order. Of ``x.clip(0)`` that is ``x``."""

    # Whether each must be a column. `np`, or `len` in `word.map(len)`, is one only if it exists.
    names: dict[str, bool] = field(default_factory=dict)
    bare: set[str] = field(default_factory=set)  # x in np.log(x), but not in x.str.len()
    factors: set[str] = field(default_factory=set)  # those wrapped in C()

    @classmethod
    def of(cls, terms: Iterable[tuple[str, bool]]) -> "Uses":
        """Each term comes with whether it is Python code, and not just a name."""
        uses = cls()
        for term, is_code in terms:
            if is_code:
                uses._add_code(term)
            else:
                uses._add(term)
        return uses

    def _add(self, name: str, required: bool = True, bare: bool = True) -> None:
        self.names[name] = self.names.get(name, False) or required
        self.bare.update([name] if bare else [])

    def _add_code(self, code: str) -> None:
        if code.startswith("."):
            raise UsageError(f"A formula cannot go on with {code} after a call. Put all in I( ).")
        ticked: dict[str, str] = {}
        tree = ast.parse(sanitize_variable_names(code, {}, ticked), mode="eval")
        nodes = sorted(ast.walk(tree), key=lambda node: getattr(node, "col_offset", 0))
        called = {node.func for node in nodes if isinstance(node, ast.Call)}
        owners = {node.value for node in nodes if isinstance(node, ast.Attribute)}
        local = {node.arg for node in nodes if isinstance(node, ast.arg)}
        local |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        for node in nodes:
            match node:
                case ast.Name(name) if node not in called and name not in local:
                    required = name in ticked or not (name in TRANSFORMS or hasattr(builtins, name))
                    self._add(ticked.get(name, name), required, node not in owners)
                case ast.Call(ast.Name("offset")):
                    raise UsageError(
                        "There is no offset(): in this model the mean is not proportional to "
                        "exposure. Put it among the covariates, as in + np.log(exposure)."
                    )
                case ast.Call(ast.Name("Q"), [ast.Constant(str(name))]):
                    self._add(name)
                case ast.Call(ast.Name("C"), [ast.Name(name), *_]):
                    self.factors.add(ticked.get(name, name))
                case ast.BinOp(
                    _, ast.BitXor(), ast.Constant(int() | float()) | ast.UnaryOp(ast.USub())
                ):
                    raise UsageError(
                        f"In a formula a power is **, not ^. Write {code.replace('^', '**')}."
                    )


class Formula:
    def __init__(self, text: str, one_sided: bool = False, weights: str | None = None) -> None:
        """One that is ``one_sided`` has nothing on the left. ``weights`` names a column."""
        self.text, self.has_left_side, self.weights = text, not one_sided, weights
        try:
            self.fixed, self.group = _less_its_group(text)
            left, right = _sides(self.fixed, one_sided)
            self.all, self.right = (
                Uses.of((t.token, _is(t, "PYTHON")) for t in side if _is(t, "NAME", "PYTHON"))
                for side in ([*left, *right], right)
            )
        except (FormulaParsingError, SyntaxError, ValueError) as error:
            raise UsageError(self.unusable(error)) from error
        # Columns that the fit uses and that give no coefficient.
        self.aside = {self.group, weights} - {None, *self.all.names} if not one_sided else set()
        for name in filter(None, self.aside):
            self.all.names[name] = True
            self.all.factors |= {name} - {weights}
        # The column of counts; None if the left side is an expression.
        self.response = left[0].token if len(left) == 1 and _is(left[0], "NAME") else None
        self.uses_every_column = any(t.token == "." and not _is(t, "NAME") for t in right)
        self.warnings = [
            f"In a formula {name.token}{power.token} crosses {name.token} with itself, which adds "
            f"nothing. For a square, write I({name.token}**2)."
            for name, power in pairwise(right)
            if _is(name, "NAME") and _is(power, "OPERATOR") and power.token in ("^", "**")
        ]
        if weights and (scaled := re.search(r"\b(?:center|scale|standardize)\(", text)):
            self.warnings.append(
                f"{scaled[0]}) takes its mean and SD from the rows as they stand, and does not "
                "weigh them. For an effect per weighted SD, scale the column yourself."
            )
        if self.response in self.right.bare:
            raise UsageError(
                f"'{self.response}' is on both sides of the formula. Remove it from the right."
            )

    @property
    def required(self) -> set[str]:
        return {name for name, required in self.all.names.items() if required}

    def columns(self, available: Sequence[str], where: str) -> list[str]:
        """The columns in use, or an error for one that is not there."""
        for name, required in self.all.names.items():
            if required and name not in available:
                shown = ", ".join(filter(None, available[:12]))
                hint = did_you_mean(name, available) or f" Its columns are {shown}."
                dotted = [column for column in available if column.startswith(f"{name}.")]
                hint = f" Inside a function, write `{dotted[0]}`." if dotted else hint
                parted = [c for c in available if c.startswith((f"{name}-", f"{name} "))]
                hint = f" Write a name such as `{parted[0]}` in backticks." if parted else hint
                raise WordfreqError(f"{where} has no column '{name}'.{hint}")
        named = [*self.all.names, *(available if self.uses_every_column else ())]
        return [name for name in dict.fromkeys(named) if name and name in available]

    def unusable(self, error: Exception) -> str:
        return (
            f"The formula {quoted(self.text, 80)} cannot be used: {first_line(error)}. "
            "Check it against docs/regression.md."
        )


def _less_its_group(text: str) -> tuple[str, str | None]:
    """The formula without its random intercept, and the column that it names."""
    tokens = list(tokenize(text))
    for at in range(len(tokens) - 4):
        opening, one, bar, name, closing = tokens[at : at + 5]
        if [t.token for t in (opening, one, bar, closing)] == [*"(1|)"] and _is(name, "NAME"):
            before, after = text[: opening.source_start].rstrip(), text[closing.source_end + 1 :]
            is_inside = before.count("(") > before.count(")")
            if is_inside or before[-1:] not in "+~" or after.lstrip()[:1] not in "+-":
                raise UsageError(f"A random intercept can only be added: + (1 | {name.token}).")
            return (before[:-1] if before.endswith("+") else f"{before} 1") + after, name.token
    return text, None


def _sides(text: str, one_sided: bool) -> tuple[list[Any], list[Any]]:
    """Formulaic's tokens, left and right of the tilde."""
    tokens = list(tokenize(text))
    tildes = [
        at for at, t in enumerate(tokens) if _is(t, "OPERATOR") for _ in range(t.token.count("~"))
    ]
    if one_sided and (tildes != [0] or len(tokens) < 2):
        raise UsageError(f"The formula {quoted(text, 80)} must start with ~, as in '~ period'.")
    if not one_sided and (len(tildes) != 1 or not 0 < tildes[0] < len(tokens) - 1):
        raise UsageError(
            f"The formula {quoted(text, 80)} must have the counts on the left of one ~ "
            "and the regressors on the right, as in 'k ~ x + group'."
        )
    if any(_is(token, "OPERATOR") and "|" in token.token for token in tokens):
        raise UsageError(
            "A formula may have one term with |, written (1 | author), or (1 | `author name`) for "
            "a name with signs or spaces. There are no random slopes."
        )
    return tokens[: tildes[0]], tokens[tildes[0] + 1 :]


def _is(token: Any, *kinds: str) -> bool:
    return token.kind.name in kinds
