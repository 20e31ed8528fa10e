"""Files to bytes and bytes to text: the one place that decodes."""

import codecs
import re
from pathlib import Path

from pickwave._readers.named_files import refuse_outside_upload
from pickwave._readers.tables.code_pages import LATIN, likeliest_code_page
from pickwave_common.errors import InputError

MAX_BYTES = 512 * 2**20
"""The largest file read: room for two million lines of 250 characters."""

_SAMPLE = 4096
# Among legacy Latin text, this shows that two exports were pasted together.
_UTF8_ACCENT = re.compile(rb"\xc3(?:(?<=[a-z]\xc3)[\xa0-\xbf]|[\xa0-\xbf][a-z])")
# UTF-32-LE comes before UTF-16-LE, whose mark it starts with.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\xd0\xcf\x11\xe0": "an old Office document",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF-": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "rich text",
}
# Tabs, line ends, form feeds, the DOS end mark and the ASCII separators do occur in exports.
_CONTROLS = frozenset(map(chr, [*range(9), *range(14, 26), 27]))


def read_bytes(path: Path) -> bytes:
    """The content of a file or pipe, of at most MAX_BYTES."""
    refuse_outside_upload(path)
    too_large = f"{path}: the file is larger than the limit of {MAX_BYTES // 2**20} MB"
    chunks: list[bytes] = []
    try:
        if Path(path).is_dir():
            raise InputError(f"{path}: this is a folder, not a file")
        if Path(path).stat().st_size > MAX_BYTES:
            raise InputError(too_large)
        with open(path, "rb") as file:
            # A pipe has no size to ask for, so count as it comes.
            while chunk := file.read(2**22):
                chunks.append(chunk)
                if sum(map(len, chunks)) > MAX_BYTES:
                    raise InputError(too_large)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: the file cannot be read: {cause}") from None
    return b"".join(chunks)


def decode(data: bytes, path: Path, encoding: str | None = None) -> tuple[str, str]:
    """The text, without marks or end padding, and the name of its encoding.

    A byte-order mark outranks `encoding`, as one flag serves several files.
    """
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"{path}: this is {kind}, not a text file")
    named = _codec_name(encoding) if encoding else None
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    name = marked or _wide_encoding(data[:_SAMPLE]) or named
    text, name = (_strictly(data, path, name), name) if name else _unmarked(data, path)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    _refuse_binary(text, path)
    return text, name


def read_text(path: Path) -> str:
    """A file's text, with every line end made a line feed."""
    return with_line_feeds(decode(read_bytes(path), path)[0])


def with_line_feeds(text: str) -> str:
    """The text with Windows, doubled Windows and old Mac line ends replaced."""
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _codec_name(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise InputError(
            f"unknown encoding {encoding!r}; usual ones are utf-8, utf-16, cp1252 and cp1250"
        ) from None
    return codecs.lookup(encoding).name


def _wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, told by where digits and separators put their zero bytes."""
    if len(sample) < 4:
        return None
    # The share of zero bytes at each of four places in turn.
    zeros = [sample[start::4].count(0) / len(sample[start::4]) for start in range(4)]
    if zeros[3] == 1 and zeros[2] > 0.9 and zeros[0] < 0.1:
        return "utf-32-le"
    if zeros[0] == 1 and zeros[1] > 0.9 and zeros[3] < 0.1:
        return "utf-32-be"
    even, odd = (zeros[0] + zeros[2]) / 2, (zeros[1] + zeros[3]) / 2
    if odd > 0.2 and even < odd / 10:
        return "utf-16-le"
    if even > 0.2 and odd < even / 10:
        return "utf-16-be"
    return None


def _strictly(data: bytes, path: Path, name: str) -> str:
    try:
        return data.decode(name)
    except UnicodeDecodeError as error:
        raise _broken(error, path, name) from None
    except UnicodeError:
        raise InputError(f"{path}: the file is not {name} text") from None


def _unmarked(data: bytes, path: Path) -> tuple[str, str]:
    """The text and its encoding, where nothing names it: UTF-8 if it is, or else a code page."""
    try:
        return data.decode(), "utf-8"
    except UnicodeDecodeError as error:
        _refuse_binary(data[:_SAMPLE].decode("latin-1").rstrip("\x00"), path)
        name = likeliest_code_page(data)
        if _is_damaged_utf8(data) or (name in LATIN and _UTF8_ACCENT.search(data)):
            raise _broken(error, path, "utf-8") from None
    if name is None:
        raise InputError(f"{path}: the file's encoding cannot be told; save it as UTF-8")
    return _strictly(data, path, name), name


def _is_damaged_utf8(data: bytes) -> bool:
    """Legacy text forms valid UTF-8 sequences only by chance, and far fewer than invalid ones."""
    text = data.decode(errors="replace")
    invalid = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    return valid > 2 * invalid or (valid >= invalid and invalid <= 2)


def _broken(error: UnicodeDecodeError, path: Path, name: str) -> InputError:
    """The error for bytes that are not text in the encoding of this name."""
    line = error.object[: error.start].decode(name, "replace").count("\n") + 1
    if "truncated" in error.reason or "end of data" in error.reason:
        return InputError(f"{path}, line {line}: the file is cut off within a {name} character")
    return InputError(
        f"{path}, line {line}: byte 0x{error.object[error.start]:02X} is not {name} text; "
        "save the whole file as UTF-8, or name its encoding"
    )


def _refuse_binary(text: str, path: Path) -> None:
    sample = text[:_SAMPLE]
    controls = sum(character in _CONTROLS for character in sample)
    if controls > 2 and controls > len(sample) / 50:
        raise InputError(f"{path}: this is binary data, not a text file")
    if (position := text.find("\x00")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise InputError(f"{path}, line {line}: a zero byte; the file is damaged or is not text")
