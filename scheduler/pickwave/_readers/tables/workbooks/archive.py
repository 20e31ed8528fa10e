"""The zip archive round an xlsx or ods workbook, read as a stream of bounded size."""

import copy
import io
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from pickwave._readers.tables.workbooks.limits import check_unpacked
from pickwave_common.errors import InputError

_MAX_PIECE = 32_000_000
_CHUNK = 1 << 20


class Archive:
    """Its `members` are known by their names in lower case."""

    def __init__(self, data: bytes, file: str) -> None:
        self.file = file
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self.members = {info.filename.lower(): info for info in self._zip.infolist()}
        check_unpacked(file, sum(info.file_size for info in self._zip.infolist()))

    def chunks(self, part: str) -> Iterator[bytes]:
        """The part's bytes. Raises `BadZipFile` if there are more than the archive says."""
        # The size that an archive states may be false, and zipfile would stop reading there.
        info = copy.copy(self.members[part])
        left = info.file_size
        info.file_size += 2 * _CHUNK
        with self._zip.open(info) as stream:
            while chunk := stream.read(_CHUNK):
                left -= len(chunk)
                if left < 0:
                    raise zipfile.BadZipFile(f"{part} is larger than the archive says")
                yield chunk

    def pieces(self, part: str, end: bytes) -> Iterator[bytes]:
        """The part in pieces that each stop after `end`, so that no cell is cut in two."""
        rest = b""
        for chunk in self.chunks(part):
            piece, found, rest = (rest + chunk).rpartition(end)
            if len(rest) > _MAX_PIECE:
                raise InputError(f"{self.file}: one item of {part} unpacks beyond all reason")
            yield piece + found
        yield rest

    def tree(self, part: str) -> ElementTree.Element:
        """A small part as XML."""
        if self.members[part].file_size > _MAX_PIECE:
            raise InputError(f"{self.file}: {part} unpacks beyond all reason")
        return ElementTree.fromstring(b"".join(self.chunks(part)))
