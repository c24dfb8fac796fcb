"""Files of pivots, and of a basis: JSON, or plain words."""

import re
from typing import Any

from exactmarket.errors import InputError
from exactmarket.formats.text import FilePath, is_json, parse_json, read_text

_WORD = re.compile(r'[^\s,;|"]+')
_HEADINGS = ("enter", "enters", "entering", "in"), ("leave", "leaves", "leaving", "out")


def _lines(text: str) -> list[tuple[int, list[str]]]:
    """The words of each line that has any, without comments."""
    lines = (_WORD.findall(line.partition("#")[0]) for line in text.splitlines())
    return [(number, words) for number, words in enumerate(lines, 1) if words]


def read_pivots(path: FilePath) -> Any:
    """A line of text is the variable that enters, the one that leaves, and maybe the sign."""
    if is_json(path, text := read_text(path)):
        return parse_json(text)
    lines, order = _lines(text), [0, 1, 2]
    if lines and not any("[" in word for word in lines[0][1]):
        number, words = lines.pop(0)
        kinds = [next((k for k in (0, 1) if w.lower() in _HEADINGS[k]), 2) for w in words]
        if sorted(kinds) not in ([0, 1], [0, 1, 2]):
            raise InputError(f"line {number}: expected z0, z[k] or w[k], or the header enter leave")
        order = kinds + [2] * (len(kinds) == 2)
    for number, words in lines:
        if len(words) not in (2, 3):
            raise InputError(f"line {number}: expected what enters, what leaves, and maybe a sign")
    keys = [("enter", "leave", "sign")[k] for k in order]
    return [dict(zip(keys, words, strict=False)) for _, words in lines]


def read_basis(path: FilePath) -> Any:
    if is_json(path, text := read_text(path)):
        return parse_json(text)
    return [word for _, words in _lines(text) for word in words]
