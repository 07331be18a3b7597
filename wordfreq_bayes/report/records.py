"""Results as strict JSON."""

import dataclasses
import io
import json
import math
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from .. import __version__

FORMAT = 1


@cache
def versions() -> dict[str, str]:
    """The versions of the software that decides the numbers."""
    import platform
    from importlib.metadata import version

    libraries = {name: version(name) for name in ("numpy", "scipy", "nltk", "arviz-stats")}
    return {"wordfreq-bayes": __version__, "python": platform.python_version(), **libraries}


def plain(value: Any) -> Any:
    """``value`` in JSON's own types. NaN and the infinities become None.

    Fields that a dataclass keeps out of its repr, such as plotting grids, are left out.
    """
    if value is None or type(value) in (str, int, bool):
        return value
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.repr]
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def document(content: Mapping[str, Any], warnings: Iterable[str]) -> dict[str, Any]:
    """What a command found, as the JSON document that it prints."""
    return plain({"format": FORMAT, **content, "versions": versions(), "warnings": list(warnings)})


def to_json(document: Any) -> bytes:
    """Of a value that is `plain`. It is encoded piece by piece, since it can be very long."""
    with io.TextIOWrapper(io.BytesIO(), "utf-8", errors="replace", newline="") as text:
        json.dump(document, text, indent=2, ensure_ascii=False, allow_nan=False)
        print(file=text, flush=True)
        return text.buffer.getvalue()
