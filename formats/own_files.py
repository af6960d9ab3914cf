"""The text of the files whose format is ours: gate files, stored runs, cases and answers."""

from pathlib import Path

from ..geodesy import InputError


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
        # Windows PowerShell redirects a program's output as UTF-16.
        return data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: is not UTF-8 text") from None
