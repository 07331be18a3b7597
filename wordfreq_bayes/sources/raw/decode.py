"""From bytes in any encoding to UTF-8.

The order of trust: the user's word, a byte-order mark, valid UTF-8, a declared 8-bit encoding,
and last a guess. Valid UTF-8 beats a declaration because files get saved again.
"""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import IncrementalNewlineDecoder
from itertools import chain, filterfalse, islice

import webencodings

from ...errors import NoTextError, WordfreqError
from .blob import HEAD, Blob, spool
from .codepages import guess_encoding

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FILES = {
    rb"\xff\xd8\xff": "a JPEG picture",
    rb"\x89PNG": "a PNG picture",
    rb"GIF8[79]a": "a GIF picture",
    rb"II\*\x00|MM\x00\*": "a TIFF picture",
    rb"\xd0\xcf\x11\xe0": "an old Word file or a locked Office file",
    rb"\{\\rtf": "an RTF document",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "a 7z, RAR or Zstandard archive",
    rb"PAR1\x15": "a Parquet file",
    rb"SQLite format 3\x00": "an SQLite database",
}
_MAGIC = re.compile(b"|".join(b"(%b)" % magic for magic in _OTHER_FILES))
_DECLARATION = re.compile(
    rb"(?im)^\s*character set encoding:[ \t]*([^\r\n]+)"
    rb"|<meta[^>]{0,200}charset\s*=\s*[\"']?([\w-]+)"
    rb"|<\?xml[^>]{0,100}encoding=[\"']([\w-]+)"
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_ENCODED_TWICE = re.compile("â€™|â€œ|Ã©|Ã¨|Ã¤|Ã¶|Ã¼|Ã±".encode())
_STRAYS_AS_WINDOWS = "wordfreq-cp1252"


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAYS_AS_WINDOWS, _as_windows)


@dataclass(frozen=True)
class Encoding:
    name: str
    warning: str | None = None
    errors: str = "strict"


_UTF8 = Encoding("utf-8")


@contextmanager
def as_utf8(blob: Blob, chosen: str | None = None) -> Iterator[tuple[Blob, Encoding]]:
    """The same text in UTF-8, with lines that end in LF or CRLF."""
    encoding = Encoding(chosen) if chosen else detect(blob)
    old_mac_lines = re.search(rb"\r[^\r\n]", blob.head())
    if encoding == _UTF8 and not chosen and not old_mac_lines:
        yield blob, encoding
    else:
        with spool(blob.name, _transcoded(blob, encoding)) as text:
            yield text, encoding


def detect(blob: Blob) -> Encoding:
    head = blob.head()
    refuse_other_files(blob.name, head)
    if marked := next((name for mark, name in _MARKS.items() if head.startswith(mark)), None):
        return Encoding(marked)
    if controls := len(_CONTROL.findall(head)):
        if wide := _wide_encoding(head):
            return Encoding(wide)
        if controls > len(head) / 20:
            raise NoTextError(
                f"{blob.name} is a binary file, not text. If it is text, name its --encoding."
            )
    if blob.size <= HEAD and head.isascii() and b"\x1b" not in head:
        return _UTF8
    fault = _first_utf8_fault(blob)
    if fault is None and _ENCODED_TWICE.search(head):
        warning = (
            f"{blob.name} has signs such as â€™ or Ã©, the marks of UTF-8 that was once saved in "
            "the wrong encoding. Such words were counted as they stand; find the original if you "
            "can."
        )
        return Encoding("utf-8", warning)
    if fault is None:
        return Encoding("iso2022-jp" if b"\x1b$B" in head and head.isascii() else "utf-8")

    sample = _telling_sample(blob, fault)
    tried = sample.decode("utf-8", "replace")
    strays = tried.count("\ufffd")
    sound = len(re.findall(r"[^\x00-\x7f\ufffd]", tried))
    declared = _declared(head)
    # In an encoding of two bytes a letter, some pairs pass for UTF-8 by chance.
    if sound >= strays * (3 if declared else 1) or head.startswith(codecs.BOM_UTF8):
        warning = (
            f"{blob.name} is UTF-8 with stray bytes, the first on line {_line_at(blob, fault):,}. "
            "They were read as Windows-1252."
        )
        return Encoding("utf-8", warning, _STRAYS_AS_WINDOWS)
    if declared:
        return Encoding(declared, errors="replace")
    if guessed := guess_encoding(sample):
        warning = f"{blob.name} is not UTF-8; {guessed} was guessed. --encoding overrides that."
        return Encoding(guessed, warning, "replace")
    raise WordfreqError(f"The encoding of {blob.name} cannot be told. Name it with --encoding.")


def _telling_sample(blob: Blob, fault: int) -> bytes:
    """The surroundings of the first fault, and the first other windows that are not ASCII."""
    if blob.size <= 8 * HEAD:
        return blob.read_whole()
    start = max(fault - HEAD // 2, 0)
    others = chain(range(0, start, HEAD), range(fault + HEAD, blob.size, HEAD))
    windows = (blob.read(at, min(at + HEAD, start) if at < start else at + HEAD) for at in others)
    chosen = [blob.read(start, fault + HEAD), *islice(filterfalse(bytes.isascii, windows), 8)]
    return b"\n".join(map(_whole_characters, chosen))


def _whole_characters(window: bytes) -> bytes:
    """Less the lines at its ends that may be cut inside a character of several bytes."""
    inner = window[window.find(b"\n") + 1 : window.rfind(b"\n")]
    return window if inner.isascii() else inner


def refuse_other_files(name: str, head: bytes) -> None:
    if not head:
        raise NoTextError(f"{name} is empty. Check that it was saved or copied whole.")
    if found := _MAGIC.match(head):
        kind = list(_OTHER_FILES.values())[(found.lastindex or 0) - 1]
        raise NoTextError(
            f"{name} is {kind}, which cannot be read. Bring plain text, DOCX, CSV or xlsx."
        )


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: in an alphabet, every other byte is the same low one."""
    for name, high_bytes in (
        ("utf-32-le", head[3::4] + head[2::4]),
        ("utf-32-be", head[0::4] + head[1::4]),
        ("utf-16-le", head[1::2]),
        ("utf-16-be", head[0::2]),
    ):
        low = sum(times for byte, times in Counter(high_bytes).most_common(2) if byte < 0x20)
        if low <= 0.8 * len(high_bytes):
            continue
        try:
            text = codecs.getincrementaldecoder(name)().decode(head, len(head) < HEAD)
        except UnicodeError:
            continue
        if len(_CONTROL.findall(text.encode())) <= len(text) / 20:
            return name
    return None


def _first_utf8_fault(blob: Blob) -> int | None:
    decoder, done = codecs.getincrementaldecoder("utf-8")(), 0
    for chunk in blob.chunks():
        try:
            decoder.decode(chunk, done + len(chunk) >= blob.size)
        except UnicodeDecodeError as error:
            return done + len(chunk) - len(error.object) + error.start
        done += len(chunk)
    return None


def _declared(head: bytes) -> str | None:
    """The 8-bit encoding that a Gutenberg header or a page names, however it is spelt."""
    found = _DECLARATION.search(head)
    if not found:
        return None
    spelt = re.sub(r"\(.*|[^a-z0-9]", "", found[found.lastindex or 0].decode("latin-1").lower())
    if number := re.search(r"8859(\d+)", spelt):
        name = f"iso8859-{number[1]}"
    elif number := re.search(r"latin(\d+)", spelt):
        name = f"latin{number[1]}"
    elif number := re.search(r"(?:cp|win|windows|ibm|codepage|dos|ansi)(\d{3,4})", spelt):
        name = f"cp{number[1]}"
    else:
        name = re.sub(r"^(koi8|euc|shift|mac(?!intosh))", r"\1-", spelt)
    label = found[found.lastindex or 0].decode("latin-1")
    # As browsers do: a file that says Latin-1 or EUC-KR may have Windows' further characters.
    if known := webencodings.lookup(label) or webencodings.lookup(name):
        name = known.codec_info.name
    if not is_text_encoding(name) or (name := codecs.lookup(name).name).startswith(
        ("utf", "ascii")
    ):
        return None
    return None if "ascii" in spelt else name


def _transcoded(blob: Blob, encoding: Encoding) -> Iterator[bytes]:
    inner = codecs.getincrementaldecoder(encoding.name)(encoding.errors)
    decoder = IncrementalNewlineDecoder(inner, translate=True)
    try:
        for chunk in blob.chunks():
            yield decoder.decode(chunk).encode()
        yield decoder.decode(b"", final=True).encode()
    except UnicodeError as error:
        raise WordfreqError(
            f"{blob.name} is not valid {encoding.name} ({getattr(error, 'reason', error)}). "
            "Check that it is whole, or name its --encoding."
        ) from error


def _line_at(blob: Blob, offset: int) -> int:
    return 1 + sum(chunk.count(b"\n") for chunk in blob.chunks(0, offset))


def is_text_encoding(name: str) -> bool:
    try:
        b"\0\0\0\0".decode(name, "ignore")
        return codecs.lookup(name).name not in ("unicode-escape", "raw-unicode-escape", "punycode")
    except (LookupError, ValueError):
        return False
