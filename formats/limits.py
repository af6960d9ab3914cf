"""How much is read. Every limit is well above five million vertices."""

from ..geodesy import InputError

MOST_FILE_BYTES = 2**30
MOST_UNPACKED_BYTES = 2**31
MOST_ROWS = 20_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 200_000_000
MOST_NESTING = 64


def check_limit(name: str, count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"{name}: has more than {limit:,} {things}, which is the limit")
