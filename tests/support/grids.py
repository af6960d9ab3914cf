"""Writes small shift grids from the formats' specifications. Shifts are arc-seconds, north and east."""

import struct
import zlib

import numpy as np


def nodes(box, step, shift):
    """By row from the south and column from the west. `box` is south, west, north, east."""
    south, west, north, east = box
    lats, lons = (np.linspace(a, b, round((b - a) / step) + 1) for a, b in ((south, north), (west, east)))
    return np.array([[shift(lat, lon) for lon in lons] for lat in lats], dtype=float)


def ntv2(subgrids, axes=(6378388.0, 6378137.0), order="<"):
    """`subgrids` are (box, step, shift); those after the first are nested in it."""

    def records(**values):
        forms = {int: "i4x", float: "d", bytes: "8s"}
        padded = {key: value.ljust(8) if isinstance(value, bytes) else value for key, value in values.items()}
        return b"".join(
            key.ljust(8).encode() + struct.pack(order + forms[type(value)], value)
            for key, value in padded.items()
        )

    data = records(
        NUM_OREC=11, NUM_SREC=11, NUM_FILE=len(subgrids), GS_TYPE=b"SECONDS", VERSION=b"NTv2.0",
        SYSTEM_F=b"OLD", SYSTEM_T=b"NEW",
        MAJOR_F=axes[0], MINOR_F=axes[0] - 21e3, MAJOR_T=axes[1], MINOR_T=axes[1] - 21e3,
    )  # fmt: skip
    for number, (box, step, shift) in enumerate(subgrids):
        south, west, north, east = (3600.0 * each for each in box)
        values = nodes(box, step, shift)[:, ::-1] * (1, -1)
        data += records(
            SUB_NAME=b"G%d" % number, PARENT=b"G0" if number else b"NONE", CREATED=b"", UPDATED=b"",
            S_LAT=south, N_LAT=north, E_LONG=-east, W_LONG=-west,
            LAT_INC=3600.0 * step, LONG_INC=3600.0 * step, GS_COUNT=values.size // 2,
        )  # fmt: skip
        data += np.dstack([values, np.zeros_like(values)]).astype(order + "f4").tobytes()
    return data + b"END     " + bytes(8)


def ntv1(box, step, shift):
    south, west, north, east = box
    names = (b"S LAT", b"N LAT", b"E LONG", b"W LONG", b"N GRID", b"W GRID")
    extent = zip(names, (south, north, -east, -west, step, step), strict=True)
    data = (
        b"HEADER  "
        + struct.pack(">i4x", 12)
        + b"".join(name.ljust(8) + struct.pack(">d", value) for name, value in extent)
    )
    data += b"TYPE    SECONDS FROM    NAD27   TO      NAD83   ".ljust(80)
    return data + (nodes(box, step, shift)[:, ::-1] * (1, -1)).astype(">f8").tobytes()


def geotiff(box, step, shift, *, order="<", tile=None, compression=1, kind="HORIZONTAL_OFFSET", method=None):
    """From ED50 to WGS 84, in one strip or in tiles. Compression 8 is Deflate, and 32773 PackBits."""
    values = nodes(box, step, shift)[::-1].astype(order + "f4")
    height, width, count = values.shape
    if tile:
        values = np.pad(values, ((0, -height % tile), (0, -width % tile), (0, 0)))
        parts = [
            values[r : r + tile, c : c + tile] for r in range(0, height, tile) for c in range(0, width, tile)
        ]
    else:
        parts = [values]
    encode = {1: bytes, 8: zlib.compress, 32773: lambda raw: b"".join(bytes([0, each]) for each in raw)}
    blocks = [encode[compression](part.tobytes()) for part in parts]
    sizes = [len(block) for block in blocks]
    offsets = (8 + np.cumsum([0, *sizes[:-1]])).tolist()
    items = f'<Item name="TYPE">{kind}</Item><Item name="target_crs_epsg_code">4326</Item>'
    items += f'<Item name="interpolation_method">{method}</Item>' if method else ""
    layout = (
        {322: [tile], 323: [tile], 324: offsets, 325: sizes}
        if tile
        else {273: offsets, 278: [height], 279: sizes}
    )
    shorts = {
        256: [width],
        257: [height],
        258: [32] * count,
        259: [compression],
        262: [1],
        277: [count],
        284: [1],
    }
    shorts |= {
        338: [0] * (count - 1),
        339: [3] * count,
        34735: [1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 2, 2048, 0, 1, 4230],
    }
    tags = {
        **{tag: (3, "H", each) for tag, each in shorts.items()},
        **{tag: (4, "I", each) for tag, each in layout.items()},
        33550: (12, "d", [step, step, 0]),
        33922: (12, "d", [0, 0, 0, box[1], box[2], 0]),
        42112: (2, "B", f"<GDALMetadata>{items}</GDALMetadata>\0".encode()),
    }
    body, directory = b"".join(blocks), struct.pack(order + "H", len(tags))
    for tag, (field_type, code, content) in sorted(tags.items()):
        packed = struct.pack(f"{order}{len(content)}{code}", *content)
        if len(packed) > 4:
            body, packed = body + packed, struct.pack(order + "I", 8 + len(body))
        directory += struct.pack(order + "HHI4s", tag, field_type, len(content), packed)
    start = b"II*\0" if order == "<" else b"MM\0*"
    return start + struct.pack(order + "I", 8 + len(body)) + body + directory + bytes(4)
