"""From bytes to text."""

import codecs
import re
import unicodedata

from ..geodesy import Finding, InputError, Severity
from .options import ReadingOptions
from .spelling import DEGREE_MARKS, MINUS_SIGNS, MINUTE_MARKS, SECOND_MARKS
from .table import remark

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_BY_ZERO_BYTES = {"1000": "utf-32-le", "0001": "utf-32-be", "1010": "utf-16-le", "0101": "utf-16-be"}
_OTHER_CODE_PAGES = ("mac_roman", "cp850", "cp437", "cp932", "gb18030", "cp950", "cp949", "cp1251", "cp1253")
_MARKS = DEGREE_MARKS + MINUTE_MARKS + SECOND_MARKS + MINUS_SIGNS + "\xa0"
_SAMPLE_BYTES = 1_000_000


def decode(data: bytes, name: str, options: ReadingOptions) -> tuple[str, list[Finding]]:
    """The text, with plain line feeds. A file that shows itself to be Unicode overrides `encoding`."""
    given, findings = options.get("encoding"), []
    encoding = _unicode_encoding(data) or given or _declared_encoding(data)
    if encoding is None:
        encoding = _code_page(data, name)
        if any(c.isalpha() and c not in _MARKS for c in _foreign(data.decode(encoding, "replace"))):
            text = f"is not Unicode and is read as {encoding}; if names look wrong, give --encoding"
            findings.append(remark(name, "encoding-assumed", None, text, Severity.WARNING))
    try:
        if given:
            b"0000".decode(given, "ignore")
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        row = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, row {row}: is not {encoding} text; correct it, or give --encoding"
        ) from None
    except (LookupError, ValueError):
        cause = f"{given or encoding!r} is not a known text encoding; give --encoding, such as cp1252"
        raise InputError(f"{name}: {cause}") from None
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{name}: is not text, nor in another format that can be read")
    return text.replace("\r\n", "\n").replace("\r", "\n"), findings


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    for start in range(0, 64, 4):
        if wide := _BY_ZERO_BYTES.get("".join(str(int(byte > 0)) for byte in data[start : start + 4])):
            return wide
    return "utf-8" if b"\0" in data[:1000] or _decoded(data, "utf-8") is not None else None


def _declared_encoding(data: bytes) -> str | None:
    declaration = re.match(rb"""<\?xml[^>]{0,80}encoding=["']([\w-]{1,30})""", data)
    return declaration[1].decode() if declaration else None


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _foreign(text: str) -> set[str]:
    return set(re.sub(r"[\0-\x7f]+", "", text))


def _code_page(data: bytes, name: str) -> str:
    """Western Windows if the text reads well in it; another only if its degree signs prove it."""
    fitting = {
        text: page
        for page in reversed(_OTHER_CODE_PAGES)
        if (text := _decoded(data, page)) and re.search("[0-9]°", text) and not _has_stray_mark(text)
    }
    western = _decoded(data, "cp1252")
    if western and _reads_as_western(western) and (not fitting or not _has_stray_mark(western)):
        return "cp1252"
    if len(fitting) == 1:
        return next(iter(fitting.values()))
    from charset_normalizer import from_bytes

    likely = from_bytes(data[:_SAMPLE_BYTES]).best()
    first = re.search(rb"[\x80-\xff]", data)
    row = data.count(b"\n", 0, first.start() if first else 0) + 1
    raise InputError(
        f"{name}, row {row}: the text is not Unicode, and its encoding is unclear; "
        f"give --encoding{f' (perhaps {likely.encoding})' if likely else ''}, or save it as UTF-8"
    )


def _has_stray_mark(text: str) -> bool:
    marks = re.escape(_MARKS)
    return re.search(rf"[0-9][{marks}]?[^\0-\x7f{marks}]", text) is not None


def _reads_as_western(text: str) -> bool:
    """Other scripts come out as runs of accented letters, and other Latin pages as signs inside words."""
    signs = "".join(c for c in _foreign(text) if unicodedata.category(c)[0] != "L" and c not in "’–—\xa0°´")
    garbled = r"[À-ÿ]{3}|Â°|Ã[\x80-¿]|[a-z][À-ÞŽŠŒŸ]" + (rf"|[A-Za-z][{signs}][A-Za-z]" if signs else "")
    return re.search(garbled, text) is None
