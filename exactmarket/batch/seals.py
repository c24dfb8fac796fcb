"""Seals, which tell this user's records of finished work from forged or damaged ones.

Nothing in an output folder can vouch for itself, so the key is kept outside it.
"""

import hashlib
import hmac
import json
import os
import secrets
from functools import cache
from pathlib import Path

from exactmarket.formats.writing import replace_whole

_KEY_BYTES = 32


@cache
def release() -> str:
    """A digest of the library's source. What another checker accepted is checked again."""
    package, whole = Path(__file__).parents[1], hashlib.sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py")):
        whole.update(hashlib.sha256((package / name).read_bytes()).digest())
    return whole.hexdigest()


class Sealer:
    """If the key cannot be kept, `problem` says why, and seals hold for this run only."""

    def __init__(self) -> None:
        self.problem: str | None = None
        try:
            self._key = _kept_key()
        except (OSError, RuntimeError) as error:
            self.problem, self._key = str(error), secrets.token_bytes(_KEY_BYTES)

    def seal(self, record: object) -> str:
        message = json.dumps([release(), record], sort_keys=True).encode()
        return hmac.new(self._key, message, "sha256").hexdigest()

    def accepts(self, record: object, seal: object) -> bool:
        return hmac.compare_digest(ascii(seal), ascii(self.seal(record)))


def _kept_key() -> bytes:
    state = Path(os.environ.get("XDG_STATE_HOME", ""))
    path = (state if state.is_absolute() else Path.home() / ".local/state") / "exactmarket/key"
    if path.is_file() and _is_private(path) and len(key := path.read_bytes()) == _KEY_BYTES:
        return key
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    replace_whole(path, secrets.token_bytes(_KEY_BYTES), mode=0o600)
    return path.read_bytes()  # another run may have been quicker


def _is_private(path: Path) -> bool:
    status = path.stat()
    return os.name != "posix" or (status.st_uid == os.getuid() and not status.st_mode & 0o077)
