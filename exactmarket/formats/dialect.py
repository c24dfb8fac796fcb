"""What a file may leave unclear, and a user can say."""

from dataclasses import dataclass
from typing import Any

from exactmarket.errors import InputError
from exactmarket.kernels.rationals import show


@dataclass(frozen=True)
class Dialect:
    """None leaves it to the reader, which then stops or warns rather than guess."""

    encoding: str | None = None
    decimal: str | None = None  # "point" or "comma"
    sheet: str | None = None
    header: bool | None = None
    names: bool | None = None
    totals: bool | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"decimal: {show(self.decimal)} is not 'point' or 'comma'")

    @staticmethod
    def of_second_file(options: dict[str, Any]) -> "Dialect":
        """Its text is read alike, but its layout is its own."""
        return Dialect(options.get("encoding"), options.get("decimal"), options.get("sheet"))
