"""Zip archives, which is what xlsx, ods and KMZ files are."""

import io
import zipfile
import zlib

from ..geodesy import InputError
from .limits import MOST_UNPACKED_BYTES, check_limit

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


class Archive:
    """Refuses to open if its members would unpack to too much. None can exceed its declared size."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE as error:
            raise self._damaged(error) from None
        size = sum(member.file_size for member in self._zip.infolist())
        check_limit(name, size, MOST_UNPACKED_BYTES, "bytes when unpacked")
        self.members = [member for member in self._zip.namelist() if not member.startswith("__MACOSX/")]

    def ending(self, suffix: str) -> list[str]:
        return [member for member in self.members if member.lower().endswith(suffix)]

    def read(self, member: str) -> bytes:
        try:
            with self._zip.open(member) as stream:
                return stream.read(self._zip.getinfo(member).file_size + 1)
        except _DAMAGE as error:
            raise self._damaged(error) from None

    def _damaged(self, error: Exception) -> InputError:
        return InputError(f"{self.name}: is damaged, cut short or locked with a password ({error})")
