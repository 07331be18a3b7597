"""A page is passed on to others, so it names files without the folders of its maker's machine."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

_START_OF_A_PATH = re.compile(r"""(?:^|(?<=[\s'"(]))(?:/|[A-Za-z]:\\)""")
LONGEST_PATH = 1000
# Folders that share so many parts, as those in /home/ann do, are of one tree.
_SHARED_PARTS = 3


@dataclass(frozen=True)
class Folders:
    prefixes: tuple[str, ...]  # each ends in a separator; the longest come first

    @classmethod
    def named_in(cls, texts: Iterable[str]) -> "Folders":
        """Of the folders in one tree only what they share goes, so their files stay apart."""
        folders = {folder for text in texts if os.sep in text for folder in _folders_in(text)}
        here = Path.cwd()
        if any(folder.is_relative_to(here) for folder in folders):
            folders.add(here)  # so that a command still works where it was given
        trees = defaultdict(list)
        for folder in folders:
            if folder.parent != folder:
                trees[folder.parts[:_SHARED_PARTS]].append(folder)
        prefixes = [os.path.commonpath(tree) + os.sep for tree in trees.values()]
        return cls(tuple(sorted(prefixes, key=len, reverse=True)))

    def removed(self, text: str) -> str:
        for prefix in self.prefixes:
            text = re.sub(rf"""(?<![^\s'"(]){re.escape(prefix)}""", "", text)
        return text


def _folders_in(text: str) -> Iterator[Path]:
    """A name may hold spaces, so only the disk can tell how far a path's folders reach."""
    for start in _START_OF_A_PATH.finditer(text):
        root, *names, _ = text[start.start() :][:LONGEST_PATH].split(os.sep)  # noqa: PTH206
        folder = Path(root + os.sep)
        for name in names:
            if not os.path.isdir(folder / name):  # noqa: PTH112 (Path raises on a long name)
                break
            folder /= name
        yield folder
