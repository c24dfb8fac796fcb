"""Which files are a run's inputs, and what each one's certificate is called."""

import os
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from exactmarket.batch.content import digest
from exactmarket.batch.folder import SUMMARIES, Folder
from exactmarket.errors import InputError

_ENDING = ".certificate.json"
_LONGEST_STEM = 200  # bytes; a name may have 255


@dataclass(frozen=True)
class Input:
    source: str  # as it was given
    place: str = ""  # seen from the output folder, so the same from any working directory
    output: str | None = None  # the name of its certificate there

    @property
    def subject(self) -> str:
        """What its record is about."""
        return f"verify {self.place}" if self.output is None else _subject(self.output)


def plan(
    sources: Iterable[str],
    folder: Folder | None,
    writes_certificates: bool,
    note: Callable[[str], None],
) -> list[Input]:
    """Each file once, and none that a run has put into the output folder."""
    inputs: dict[str, Input] = {}
    base = Path.cwd() if folder is None else folder.path.resolve()
    repeated = outputs = 0
    for source in sources:
        place = _place(source, base)
        if place in inputs:
            repeated += 1
        elif folder is not None and _is_output(place, folder, writes_certificates):
            outputs += 1
        else:
            inputs[place] = Input(source, place)
    if repeated:
        note(f"a file that is named twice counts once; {repeated:,} left out")
    if outputs:
        note(f"the output of an earlier run is no input; {outputs:,} left out")
    if not inputs:
        raise InputError("no input is left")
    if folder is None or not writes_certificates:
        return list(inputs.values())
    return _named(list(inputs.values()), folder)


def protect(folder: Folder, outputs: Iterable[str], inputs: Iterable[str]) -> None:
    """Fail before any work if an output would replace an input, by whatever name."""
    taken = set(map(_identity, inputs)) - {None}
    for name in outputs:
        if _identity(folder.path / name) in taken:
            raise InputError(f"{folder.path / name}: cannot be written: it is one of the inputs")


def _place(source: str, base: Path) -> str:
    if source == "-":
        return "/dev/stdin"
    parent, name = os.path.split(source)
    path = os.path.join(os.path.realpath(parent), name)
    try:
        return os.path.relpath(path, base)
    except ValueError:  # on another drive
        return path


def _is_output(place: str, folder: Folder, certificates: bool) -> bool:
    if place in SUMMARIES.values():
        return True
    if not (certificates and place.endswith(_ENDING) and os.sep not in place):
        return False
    written = folder.record(_subject(place))[0].get("certificate")
    return written is not None and written == digest(folder.read(place) or b"")


def _named(inputs: Sequence[Input], folder: Folder) -> list[Input]:
    """NAME.certificate.json, with a tag of the input's place where the name is not its alone.

    A name stays with the input that got it first, for as long as that file exists.
    """
    stems = Counter(_folded(Path(item.place).stem) for item in inputs)

    def owner(name: str) -> object:
        return folder.record(_subject(name))[0].get("input")

    def name(place: str) -> str:
        stem = Path(place).stem
        plain, tagged = stem + _ENDING, f"{stem[:50]}-{digest(os.fsencode(place))[:12]}{_ENDING}"
        if len(os.fsencode(stem)) > _LONGEST_STEM or owner(tagged) == place:
            return tagged
        if (first := owner(plain)) == place:
            return plain
        taken = isinstance(first, str) and os.path.exists(folder.path / first)
        return tagged if taken or stems[_folded(stem)] > 1 else plain

    names = [name(item.place) for item in inputs]
    shared, count = Counter(map(_folded, names)).most_common(1)[0]
    if count > 1:
        raise InputError(f"{folder.path / shared}: {count} inputs would be written to this file")
    return [Input(item.source, item.place, name) for item, name in zip(inputs, names, strict=True)]


def _subject(output: str) -> str:
    return f"solve {_folded(output)}"


def _folded(name: str) -> str:
    """Some file systems tell neither letter cases nor Unicode forms apart."""
    return unicodedata.normalize("NFC", name.casefold())


def _identity(path: str | Path) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_dev, status.st_ino
