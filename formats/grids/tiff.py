"""Just enough of TIFF for grids of floating-point samples, which Pillow cannot decode."""

import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...geodesy.arrays import Floats
from .model import GridError

WIDTH, HEIGHT = 256, 257
_BITS, _COMPRESSION, _SAMPLES, _PLANAR, _PREDICTOR, _SAMPLE_FORMAT = 258, 259, 277, 284, 317, 339
_STRIP_OFFSETS, _STRIP_ROWS, _STRIP_SIZES = 273, 278, 279
_TILE_WIDTH, _TILE_HEIGHT, _TILE_OFFSETS, _TILE_SIZES = 322, 323, 324, 325
_FIELD_TYPES = {1: "B", 2: "s", 3: "H", 4: "I", 12: "d", 16: "Q"}
_UNCOMPRESSED, _DEFLATE = 1, (8, 32946)
_FLOATING_POINT = 3  # The code of both the sample format and its predictor.


@dataclass(frozen=True)
class Image:
    data: bytes
    order: str
    tags: dict[int, tuple[Any, ...]]

    def number(self, tag: int, default: int = 1) -> int:
        return int(self.tags.get(tag, (default,))[0])

    def samples(self) -> Floats | None:
        """By row from the top, column and sample; None for an encoding that only PROJ can read."""
        blocks = self._blocks()
        if (
            self.number(_COMPRESSION) not in (_UNCOMPRESSED, *_DEFLATE)
            or self.number(_SAMPLE_FORMAT) != _FLOATING_POINT
            or self.number(_PREDICTOR) not in (1, _FLOATING_POINT)
        ):
            return None
        height, width, count = self.number(HEIGHT), self.number(WIDTH), self.number(_SAMPLES)
        block_width = self.number(_TILE_WIDTH, width)
        across = -(-width // block_width)
        planes = count if self.number(_PLANAR) == 2 else 1
        decoded = [self._decode(block, block_width, count // planes) for block in blocks]
        bands = [np.hstack(decoded[start : start + across]) for start in range(0, len(decoded), across)]
        down = len(bands) // planes
        whole = np.dstack([np.vstack(bands[start : start + down]) for start in range(0, len(bands), down)])
        return whole[:height, :width].reshape(height, width, count)

    def _blocks(self) -> list[bytes]:
        tiled = _TILE_OFFSETS in self.tags
        offsets = self.tags[_TILE_OFFSETS if tiled else _STRIP_OFFSETS]
        spans = list(zip(offsets, self.tags[_TILE_SIZES if tiled else _STRIP_SIZES], strict=True))
        if (end := max(offset + size for offset, size in spans)) > len(self.data):
            raise GridError(f"its header calls for {end:,} bytes, and it has {len(self.data):,}")
        return [self.data[offset : offset + size] for offset, size in spans]

    def _decode(self, block: bytes, width: int, count: int) -> Floats:
        size = self.number(_BITS) // 8
        if self.number(_COMPRESSION) in _DEFLATE:
            rows = self.number(_TILE_HEIGHT, min(self.number(_STRIP_ROWS, 2**32), self.number(HEIGHT)))
            inflater = zlib.decompressobj()
            block = inflater.decompress(block, rows * width * count * size + 1)
            if not inflater.eof:
                raise GridError("a compressed block is not of the size that its header gives")
        if self.number(_PREDICTOR) != _FLOATING_POINT:
            return np.frombuffer(block, f"{self.order}f{size}").reshape(-1, width, count).astype(float)
        # Each row holds all first bytes, then all second bytes, and so on, as running differences.
        differences = np.frombuffer(block, np.uint8).reshape(-1, size * width, count)
        by_rank = differences.cumsum(axis=1, dtype=np.uint8).reshape(-1, size, width * count)
        values = by_rank.transpose(0, 2, 1).copy().view(f">f{size}")
        return values.reshape(-1, width, count).astype(float)


def images(data: bytes) -> Iterator[Image]:
    """Each image of a TIFF or BigTIFF file."""
    order = "<" if data[:2] == b"II" else ">"
    big = b"+" in data[2:4]
    pointer, counter = (struct.Struct(order + code) for code in ("QQ" if big else "IH"))
    entry_size = 4 + 2 * pointer.size
    (offset,) = pointer.unpack_from(data, pointer.size)
    seen = set()
    while offset:
        if offset in seen:
            raise GridError("its images are chained in a loop")
        seen.add(offset)
        start = offset + counter.size
        end = start + entry_size * counter.unpack_from(data, offset)[0]
        (offset,) = pointer.unpack_from(data, end)
        yield Image(data, order, dict(_tag(data, at, order, pointer) for at in range(start, end, entry_size)))


def _tag(data: bytes, at: int, order: str, pointer: struct.Struct) -> tuple[int, tuple[Any, ...]]:
    tag, kind = struct.unpack_from(f"{order}HH", data, at)
    if kind not in _FIELD_TYPES:
        return tag, ()
    values = struct.Struct(f"{order}{pointer.unpack_from(data, at + 4)[0]}{_FIELD_TYPES[kind]}")
    place = at + 4 + pointer.size
    if values.size > pointer.size:
        (place,) = pointer.unpack_from(data, place)
    return tag, values.unpack_from(data, place)
