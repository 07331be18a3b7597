"""Print docs/reference.md from the docstrings of the public names."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

import wordfreq_bayes as wb
from wordfreq_bayes.features.common.library import help_entry
from wordfreq_bayes.features.common.options import SamplerOptions
from wordfreq_bayes.options import options_of
from wordfreq_bayes.sources.options import ReadOptions

OPENING = """# Reference

This page is made from the docstrings, which `help()` shows too, by
`python docs/make_reference.py > docs/reference.md`. The examples assume
`import wordfreq_bayes as wb`. For a guide, see [The library](library.md)."""
READING = "\n".join(map(help_entry, options_of(ReadOptions)))
READING_KEYWORDS = {option.keyword for option in options_of(ReadOptions)}
FITTING = {option.keyword: help_entry(option) for option in options_of(SamplerOptions)}


def listing(entries: str) -> str:
    """Each name, with the indented lines below it, as an item of a list."""
    items = []
    for name, indented in re.findall(r"(?m)^(\S.*)\n?((?: .*\n?)*)", entries.replace("``", "`")):
        unwrapped = re.sub(r"(?<=\w-)\n +", "", indented)  # a line may end at a word's hyphen
        about = " ".join(unwrapped.split())
        items.append(f"- `{name}`: {about}" if about else f"- `{name}`")
    return "\n".join(items)


def with_links_to_shared_keywords(docstring: str) -> str:
    """The keywords that many functions take are explained once, at the end of the page."""
    reading_link = "**reading\n    See [reading keywords](#reading-keywords)."
    docstring = docstring.replace(READING, reading_link)
    shared = [keyword for keyword, entry in FITTING.items() if entry in docstring]
    if len(shared) < 2:
        return docstring
    first, *others = shared
    for keyword in others:
        docstring = docstring.replace(f"\n{FITTING[keyword]}", "")
    fitting_link = f"{', '.join(shared)}\n    See [fitting keywords](#fitting-keywords)."
    return docstring.replace(FITTING[first], fitting_link)


def markdown(documented: Any) -> Iterator[str]:
    docstring = with_links_to_shared_keywords(inspect.getdoc(documented) or "")
    summary, *sections = re.split(r"\n\n(\w+)\n-+\n", docstring.replace("``", "`"))
    yield summary
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        if title == "Examples":
            yield f"```pycon\n{body}\n```"
        else:
            yield f"{title}:\n\n{listing(body)}"


def call(name: str, function: Any) -> str:
    parameters = inspect.signature(function).parameters
    shown = [each.replace(annotation=each.empty) for each in parameters.values()]
    shown = [each for each in shown if each.name != "self"]
    if parameters.keys() >= READING_KEYWORDS:
        shown = [each for each in shown if each.name not in READING_KEYWORDS]
        shown.append(inspect.Parameter("reading", inspect.Parameter.VAR_KEYWORD))
    return f"`{name}{inspect.Signature(shown)}`"


def members(owner: type) -> Iterator[str]:
    ours = [base for base in owner.__mro__ if base.__module__.startswith(wb.__name__)]
    for name in sorted({name for base in ours for name in vars(base) if name[0] != "_"}):
        member = inspect.getattr_static(owner, name)
        if inspect.isfunction(member) or isinstance(member, classmethod):
            member = getattr(owner, name)
            yield f"### {call(f'{owner.__name__}.{name}', member)}"
            if member is wb.Analysis.plot and owner is not wb.Analysis:
                yield "Draw one figure of the report, as `Analysis.plot` does."
            else:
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
    parts += ["## Fitting keywords", listing("\n".join(FITTING.values()))]
    parts += ["## Reading keywords", listing(READING)]
    return "\n\n".join(parts) + "\n"


def anchor(name: str) -> str:
    return f"class-{name.lower()}" if name[0].isupper() else name


if __name__ == "__main__":
    print(reference(), end="")
