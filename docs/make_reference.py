"""Print docs/reference.md from the docstrings of the public names."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

import wordfreq_bayes as wb
from wordfreq_bayes.features.common.library import help_entry
from wordfreq_bayes.options import options_of
from wordfreq_bayes.sources.options import ReadOptions

OPENING = """# Reference

Made from the docstrings by `python docs/make_reference.py > docs/reference.md`; `help()` shows the
same. The examples follow `import wordfreq_bayes as wb`. [Library](library.md) is the guide."""
READING = "\n".join(map(help_entry, options_of(ReadOptions)))
READING_KEYWORDS = {option.keyword for option in options_of(ReadOptions)}


def listing(entries: str) -> str:
    """Each name, with the indented lines below it, as an item of a list."""
    found = re.findall(r"(?m)^(\S.*)\n?((?: .*\n?)*)", entries)
    return "\n".join(f"- `{name}`: {' '.join(about.split())}".rstrip(": ") for name, about in found)


def markdown(documented: Any) -> Iterator[str]:
    docstring = (inspect.getdoc(documented) or "").replace("``", "`")
    shared = "**reading\n    See [reading keywords](#reading-keywords)."
    docstring = docstring.replace(READING.replace("``", "`"), shared)
    summary, *sections = re.split(r"\n\n(\w+)\n-+\n", docstring)
    yield summary
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        yield f"```pycon\n{body}\n```" if title == "Examples" else f"{title}:\n\n{listing(body)}"


def call(name: str, function: Any) -> str:
    signature = inspect.signature(function)
    takes_reading = signature.parameters.keys() >= READING_KEYWORDS
    hidden = {"self", *(READING_KEYWORDS if takes_reading else ())}
    own = [
        p.replace(annotation=p.empty) for n, p in signature.parameters.items() if n not in hidden
    ]
    own += [inspect.Parameter("reading", inspect.Parameter.VAR_KEYWORD)] * takes_reading
    return f"`{name}{inspect.Signature(own)}`"


def members(owner: type) -> Iterator[str]:
    ours = [base for base in owner.__mro__ if base.__module__.startswith(wb.__name__)]
    for name in sorted({name for base in ours for name in vars(base) if name[0] != "_"}):
        member = inspect.getattr_static(owner, name)
        if inspect.isfunction(member) or isinstance(member, classmethod):
            member = getattr(owner, name)
            yield f"### {call(f'{owner.__name__}.{name}', member)}"
            yield from markdown(member)
        elif hasattr(member, "__get__"):
            yield f"### `{owner.__name__}.{name}`"
            yield from markdown(member)


def reference() -> str:
    names = sorted(wb.__all__, key=lambda name: (name[0].isupper(), name))
    parts = [OPENING, " · ".join(f"[{name}](#{anchor(name)})" for name in names)]
    for name in names:
        public = getattr(wb, name)
        if inspect.isclass(public):
            parts += [f"## class {name}", *markdown(public), *members(public)]
        else:
            parts += [f"## {name}", call(name, public), *markdown(public)]
    return "\n\n".join([*parts, "## Reading keywords", listing(READING.replace("``", "`"))]) + "\n"


def anchor(name: str) -> str:
    return f"class-{name.lower()}" if name[0].isupper() else name


if __name__ == "__main__":
    print(reference(), end="")
