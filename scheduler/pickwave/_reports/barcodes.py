"""Barcodes as small inline SVGs that scan to exactly the given text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import zxingcpp

MAX_LINEAR_CHARACTERS = 24
"""A longer Code 128 would be wider than a hand scanner's beam, about 8 cm."""

MAX_CHARACTERS = 200
"""A longer text gets no barcode: its QR code would take a good part of the page."""

# A CSS pixel prints 0.26 mm wide, which is the usual narrowest bar for hand scanners.
_BAR_HEIGHT = 26
_QR_MODULE = 2
# The blank margins that the two standards ask for, in modules.
_LINEAR_QUIET_ZONE, _QR_QUIET_ZONE = 10, 4

_RUNS = re.compile(rb"\x00+|\xff+")
_RUN_LENGTHS = {
    shade * length: str(length) for shade in (b"\x00", b"\xff") for length in range(1, 5)
}
"""Each bar or space of Code 128, with its width in modules."""
_DARK_RUNS = re.compile(rb"\x00+")


class Barcode(NamedTuple):
    """An SVG element and its size in CSS pixels, margins included."""

    svg: str
    width: int
    height: int


def barcode_of(text: str) -> Barcode:
    """Code 128 for short, printable ASCII, which every scanner reads; otherwise a QR code.

    Code 128 can also hold Latin-1, but a scanner without that extension reads other letters.
    """
    if not 0 < len(text) <= MAX_CHARACTERS:
        return Barcode("", 0, 0)
    if len(text) <= MAX_LINEAR_CHARACTERS and text.isascii() and text.isprintable():
        return _code_128(text)
    return _qr_code(text)


def _code_128(text: str) -> Barcode:
    modules = next(_rows(zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.Code128)))
    width = len(modules) + 2 * _LINEAR_QUIET_ZONE
    # One thick dashed line is a fifth of the size of a shape for each bar.
    dashes = " ".join(map(_RUN_LENGTHS.__getitem__, _RUNS.findall(modules)))
    svg = (
        f'<svg class="code" width="{width}" height="{_BAR_HEIGHT}" aria-hidden="true">'
        f'<path d="M{_LINEAR_QUIET_ZONE} {_BAR_HEIGHT // 2}h{len(modules)}" '
        f'stroke="#000" stroke-width="{_BAR_HEIGHT}" stroke-dasharray="{dashes}"/></svg>'
    )
    return Barcode(svg, width, _BAR_HEIGHT)


def _qr_code(text: str) -> Barcode:
    # The ECI mark names the encoding, which a scanner would otherwise have to guess.
    code = zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.QRCode, eci="UTF-8")
    rows = list(_rows(code))
    # Filled, since a printer may thicken a thin stroke.
    boxes = [
        f"M{run.start()} {y}H{run.end()}v1H{run.start()}"
        for y, row in enumerate(rows)
        for run in _DARK_RUNS.finditer(row)
    ]
    modules = len(rows) + 2 * _QR_QUIET_ZONE
    side = modules * _QR_MODULE
    view = f"{-_QR_QUIET_ZONE} {-_QR_QUIET_ZONE} {modules} {modules}"
    svg = (
        f'<svg class="code" width="{side}" height="{side}" viewBox="{view}" aria-hidden="true">'
        f'<path d="{"".join(boxes)}"/></svg>'
    )
    return Barcode(svg, side, side)


def _rows(code: zxingcpp.Barcode) -> Iterator[bytes]:
    """The symbol's rows from the top, a byte for each module: 0 for dark, 255 for light."""
    image = zxingcpp.write_barcode_to_image(code, add_quiet_zones=False)
    height, width = image.shape
    pixels = bytes(image)  # type: ignore[call-overload]  # Its stub omits the buffer protocol.
    return (pixels[row * width : (row + 1) * width] for row in range(height))
