"""Which columns a formula uses. A formula is Python code: never take one from a data file."""

import ast
import builtins
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from formulaic.errors import FormulaParsingError
from formulaic.parser.algos import tokenize
from formulaic.transforms import TRANSFORMS
from formulaic.utils.code import sanitize_variable_names

from ...errors import UsageError, WordfreqError, did_you_mean, first_line, quoted

# One of formulaic's tokens. Its text is `token.token`.
Token = Any

# What a formula may call, besides formulaic's own functions.
FUNCTIONS = {"offset": lambda values: values}

# How much a message shows: the characters of a formula, and the columns of a table.
FORMULA_SHOWN = 80
COLUMNS_SHOWN = 12


class Formula:
    """A formula, parsed as far as is needed to read its data.

    Attributes
    ----------
    fixed, group
        The text without its random intercept, and the column that this names.
    all, right
        What the whole formula uses, and what its right side does.
    extra_columns
        The group and the weights: columns that the fit uses and that give no coefficient.
    response
        The column of counts; None if the left side is an expression.
    """

    def __init__(
        self,
        text: str,
        one_sided: bool = False,
        weights: str | None = None,
        takes_offset: bool = False,
    ) -> None:
        """One that is ``one_sided`` has nothing on the left. ``weights`` names a column."""
        self.text = text
        self.has_left_side = not one_sided
        self.weights = weights
        try:
            self.fixed, self.group = _split_off_group(text)
            left, right = _sides(self.fixed, one_sided)
            self.all = Uses.of(_terms([*left, *right]))
            self.right = Uses.of(_terms(right))
        except (FormulaParsingError, SyntaxError, ValueError) as error:
            raise UsageError(self.unusable(error)) from error
        if self.all.has_offset:
            _require_added_offsets(left, right, takes_offset)

        self.extra_columns: list[str] = []
        if self.has_left_side:
            self._add_extra_column(weights, is_factor=False)
            self._add_extra_column(self.group, is_factor=True)
        self.response = left[0].token if len(left) == 1 and _is(left[0], "NAME") else None
        if self.response in self.right.bare:
            raise UsageError(
                f"'{self.response}' is on both sides of the formula. Remove it from the right."
            )
        self.uses_every_column = any(t.token == "." and not _is(t, "NAME") for t in right)
        self.warnings = list(_idle_powers(right))
        if weights:
            self.warnings.extend(_unweighted_scaling(text))

    def _add_extra_column(self, name: str | None, is_factor: bool) -> None:
        if not name or name in self.all.names:
            return
        self.extra_columns.append(name)
        self.all.names[name] = True
        if is_factor:
            self.all.factors.add(name)

    @property
    def required(self) -> set[str]:
        return {name for name, is_required in self.all.names.items() if is_required}

    def columns(self, available: Sequence[str], where: str) -> list[str]:
        """The columns in use, or an error for one that is not there."""
        for name, is_required in self.all.names.items():
            if is_required and name not in available:
                raise no_such_column(where, name, available)
        named = list(self.all.names)
        if self.uses_every_column:
            named.extend(available)
        return [name for name in dict.fromkeys(named) if name and name in available]

    def unusable(self, error: Exception) -> str:
        """The message for an error in parsing or evaluating the formula."""
        return (
            f"The formula {quoted(self.text, FORMULA_SHOWN)} cannot be used: {first_line(error)}. "
            "Check it against docs/regression.md."
        )


@dataclass
class Uses:
    """The names in some terms, in order. Of ``x.clip(0)`` that is ``x``."""

    # Whether each must be a column. `np`, or `len` in `word.map(len)`, is one only if it exists.
    names: dict[str, bool] = field(default_factory=dict)
    bare: set[str] = field(default_factory=set)  # x in np.log(x), but not in x.str.len()
    factors: set[str] = field(default_factory=set)  # those wrapped in C()
    has_offset: bool = False

    @classmethod
    def of(cls, terms: Iterable[tuple[str, bool]]) -> "Uses":
        """Each term comes with whether it is Python code, and not just a name."""
        uses = cls()
        for term, is_code in terms:
            if is_code:
                uses._add_code(term)
            else:
                uses._add_name(term)
        return uses

    def _add_name(self, name: str, is_required: bool = True, is_bare: bool = True) -> None:
        self.names[name] = self.names.get(name, False) or is_required
        if is_bare:
            self.bare.add(name)

    def _add_code(self, code: str) -> None:
        if code.startswith("."):
            raise UsageError(f"A formula cannot go on with {code} after a call. Put all in I( ).")
        # Python cannot parse a name in backticks, so formulaic gives each a stand-in.
        stand_ins: dict[str, str] = {}
        tree = ast.parse(sanitize_variable_names(code, {}, stand_ins), mode="eval")
        nodes = sorted(ast.walk(tree), key=lambda node: getattr(node, "col_offset", 0))
        _refuse_known_mistakes(code, nodes, whole=tree.body)

        functions = {node.func for node in nodes if isinstance(node, ast.Call)}
        before_a_dot = {node.value for node in nodes if isinstance(node, ast.Attribute)}
        local_names = _local_names(nodes)
        for node in nodes:
            match node:
                case ast.Name(name) if node not in functions and name not in local_names:
                    is_built_in = name in TRANSFORMS or hasattr(builtins, name)
                    self._add_name(
                        stand_ins.get(name, name),
                        is_required=name in stand_ins or not is_built_in,
                        is_bare=node not in before_a_dot,
                    )
                case ast.Call(ast.Name("Q"), [ast.Constant(str(name))]):
                    self._add_name(name)
                case ast.Call(ast.Name("C"), [ast.Name(name), *_]):
                    self.factors.add(stand_ins.get(name, name))
                case ast.Call(ast.Name("offset")):
                    self.has_offset = True


def no_such_column(where: str, name: str, available: Sequence[str]) -> WordfreqError:
    return WordfreqError(f"{where} has no column '{name}'.{_hint(name, available)}")


def spelt_in_formula(column: str) -> str:
    return column if column.isidentifier() else f"`{column}`"


def _local_names(nodes: Sequence[ast.AST]) -> set[str]:
    """The parameters of lambdas and the variables of comprehensions."""
    names = set()
    for node in nodes:
        match node:
            case ast.arg(name) | ast.Name(name, ast.Store()):
                names.add(name)
    return names


def is_offset(term: str) -> bool:
    return term.startswith("offset(")


def _require_added_offsets(left: list[Token], right: list[Token], takes_offset: bool) -> None:
    if not takes_offset:
        advice = "Put it among the covariates, as in + np.log(exposure)"
        if left:
            advice += ", or use --model negative-binomial"
        raise UsageError(
            "There is no offset() in this model, whose mean is not proportional to exposure. "
            f"{advice}."
        )
    written = ["+", *(token.token for token in right), "+"]
    for place, term in enumerate(written):
        if is_offset(term) and not _is_added_between(
            "".join(written[:place]), "".join(written[place + 1 :])
        ):
            raise _misplaced_offset()


def _misplaced_offset() -> UsageError:
    return UsageError("An offset can only be added, as in 'k ~ x + offset(np.log(exposure))'.")


def _refuse_known_mistakes(code: str, nodes: Sequence[ast.AST], whole: ast.AST) -> None:
    for node in nodes:
        match node:
            case ast.Call(ast.Name("offset")) if node is not whole:
                raise _misplaced_offset()
            case ast.BinOp(
                op=ast.BitXor(), right=ast.Constant(int() | float()) | ast.UnaryOp(ast.USub())
            ):
                raise UsageError(
                    f"In a formula a power is **, not ^. Write {code.replace('^', '**')}."
                )


def _idle_powers(tokens: Sequence[Token]) -> Iterator[str]:
    """A warning for each x^2 outside a function, which is not a square."""
    for name, power in pairwise(tokens):
        if _is(name, "NAME") and _is(power, "OPERATOR") and power.token in ("^", "**"):
            yield (
                f"In a formula {name.token}{power.token} crosses {name.token} with itself, which "
                f"adds nothing. For a square, write I({name.token}**2)."
            )


def _unweighted_scaling(text: str) -> Iterator[str]:
    if call := re.search(r"\b(center|scale|standardize)\(", text):
        yield (
            f"{call[1]}() takes its mean and SD from the rows as they stand, and does not "
            "weigh them. For an effect per weighted SD, scale the column yourself."
        )


def _hint(missing: str, available: Sequence[str]) -> str:
    """What the user may have meant by a column that is not there."""
    for column in available:
        if column.startswith((f"{missing}-", f"{missing} ")):
            return f" Write a name such as `{column}` in backticks."
    for column in available:
        if column.startswith(f"{missing}."):
            return f" Inside a function, write `{column}`."
    if suggestion := did_you_mean(missing, available):
        return suggestion
    shown = ", ".join(column for column in available[:COLUMNS_SHOWN] if column)
    return f" Its columns are {shown}."


def _split_off_group(text: str) -> tuple[str, str | None]:
    """The formula without its random intercept, and the column that it names."""
    tokens = list(tokenize(text))
    for start in range(len(tokens) - 4):
        opening, one, bar, name, closing = tokens[start : start + 5]
        around_name = (opening.token, one.token, bar.token, closing.token)
        if around_name != ("(", "1", "|", ")") or not _is(name, "NAME"):
            continue
        before = text[: opening.source_start].rstrip()
        after = text[closing.source_end + 1 :]
        if not _is_added_between(before, after):
            raise UsageError(f"A random intercept can only be added: + (1 | {name.token}).")
        if before.endswith("+"):
            return before.removesuffix("+") + after, name.token
        return f"{before} 1{after}", name.token
    return text, None


def _is_added_between(before: str, after: str) -> bool:
    """Whether a term between these two texts is simply added to the others."""
    is_in_brackets = before.count("(") > before.count(")")
    follows_a_plus = before[-1:] in ("+", "~", "")
    ends_there = after.lstrip()[:1] in ("+", "-", "")
    return follows_a_plus and ends_there and not is_in_brackets


def _sides(text: str, one_sided: bool) -> tuple[list[Token], list[Token]]:
    """The tokens left and right of the tilde."""
    tokens = list(tokenize(text))
    # Neighbouring signs make one token, so a token may hold several tildes.
    operators = {place: t.token for place, t in enumerate(tokens) if _is(t, "OPERATOR")}
    signs = "".join(operators.values())
    tilde = next((place for place, operator in operators.items() if "~" in operator), 0)
    left = tokens[:tilde]
    right = tokens[tilde + 1 :]

    shown = quoted(text, FORMULA_SHOWN)
    has_one_tilde = signs.count("~") == 1
    if one_sided and not (has_one_tilde and right and not left):
        raise UsageError(f"The formula {shown} must start with ~, as in '~ period'.")
    if not one_sided and not (has_one_tilde and right and left):
        raise UsageError(
            f"The formula {shown} must have the counts on the left of one ~ "
            "and the regressors on the right, as in 'k ~ x + group'."
        )
    if "|" in signs:
        raise UsageError(
            "A formula may have one term with |, written (1 | author), or (1 | `author name`) for "
            "a name with signs or spaces. There are no random slopes."
        )
    return left, right


def _terms(tokens: Sequence[Token]) -> list[tuple[str, bool]]:
    """The names and the pieces of code among the tokens, as `Uses.of` takes them."""
    return [(t.token, _is(t, "PYTHON")) for t in tokens if _is(t, "NAME") or _is(t, "PYTHON")]


def _is(token: Token, kind: str) -> bool:
    return token.kind.name == kind
