"""From an upload to a wave and its options. This runs in the reader pool."""

from collections.abc import Iterator
from contextlib import chdir, contextmanager
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeVar

import msgspec
from msgspec import Meta, Struct

from pickwave._options import with_day_start, with_files_read
from pickwave._readers import read_wave
from pickwave._readers.named_files import confined_to
from pickwave._readers.problems import quote, suggest
from pickwave._readers.settings import Settings
from pickwave._readers.tables.text import read_text
from pickwave._web.refusals import refusal, refusal_for
from pickwave._web.uploads import PARTS, Upload
from pickwave_common.errors import InputError, PickwaveError
from pickwave_common.ledger.submission import Submission
from pickwave_common.ledger.waves import MAX_PRIORITY
from pickwave_common.options import Options, make_options

_READING_KEYS = tuple(key for key in Settings.__struct_fields__ if key != "kits")
_SWITCHES = ("skip_bad_orders", "split_orders")

T = TypeVar("T")


class WaveBody(Struct, forbid_unknown_fields=True):
    """A wave as JSON: rows with the headers that files would have, and the layout file's keys."""

    orders: list[dict[str, Any]]
    layout: dict[str, Any]
    stock: list[dict[str, Any]] | None = None
    options: dict[str, Any] = {}


class Queueing(Struct, frozen=True):
    """The options that change no plan, as `Farm.submit` has them."""

    name: Annotated[str, Meta(max_length=200)] = ""
    priority: Annotated[int, Meta(ge=-MAX_PRIORITY, le=MAX_PRIORITY)] = 0
    finish_by: datetime | None = None


class AskedWave(NamedTuple):
    submission: Submission
    queueing: Queueing


@contextmanager
def within(upload: Upload) -> Iterator[None]:
    """Readers reach only the upload's files, by their bare names. Errors become refusals."""
    try:
        with chdir(upload.folder), confined_to(upload.folder):
            yield
    except PickwaveError as error:
        raise refusal_for(error, upload.folder) from None


def read_upload(upload: Upload) -> AskedWave:
    """The wave, checked as far as it can be without solving. Raises `Refusal`."""
    from pickwave._pipeline.validate import validate

    with within(upload):
        sources, given = _sources(upload)
        _check_options(given)
        inputs = {key: given[key] for key in _READING_KEYS if key in given}
        settings = {key: given[key] for key in Options.__struct_fields__ if key in given}
        settings |= {key: sources.pop(key) for key in ("pickers", "replan") if key in sources}
        options = make_options(with_files_read(settings, inputs.get("encoding")))
        queueing = _queueing(given, default_name=upload.parts.get("orders", ""))
        wave = read_wave(**sources, **with_day_start(inputs, options))
        validate(wave, options)
    return AskedWave(Submission(wave, options), queueing)


def read_json(name: str, kind: type[T]) -> T:
    """One of the upload's files. Raises `InputError`."""
    try:
        return msgspec.json.decode(read_text(Path(name)), type=kind)
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"{name}: {str(error).replace('$.', '')}") from None


def _sources(upload: Upload) -> tuple[dict[str, Any], dict[str, Any]]:
    """The files or rows by role, and the options."""
    if upload.body:
        body = read_json(upload.body, WaveBody)
        return {"orders": body.orders, "layout": body.layout, "stock": body.stock}, body.options
    if "orders" not in upload.parts:
        raise refusal(400, "request", "the part 'orders' is missing")
    _refuse_stray_tables(upload)
    files = {role: Path(name) for role, name in upload.parts.items() if role != "options"}
    if "options" not in upload.parts:
        return files, {}
    return files, read_json(upload.parts["options"], dict[str, Any])


def _refuse_stray_tables(upload: Upload) -> None:
    """A misspelt part, such as a stock that nobody reads, must not pass for a layout's table."""
    for name, part in upload.tables.items():
        layout = upload.parts.get("layout")
        if part != "tables" and not (layout and name in read_text(Path(layout))):
            cause = f"the part {quote(part)} is unknown, and is no table that the layout names"
            raise refusal(400, "request", cause + suggest(part, PARTS), name)


def _check_options(given: dict[str, Any]) -> None:
    known = (*_READING_KEYS, *Options.__struct_fields__, *Queueing.__struct_fields__)
    for key, value in given.items():
        if key in PARTS and (key not in known or key == "replan" or isinstance(value, str)):
            raise InputError(f"options name no files: upload {key} as a part of its own")
        if key not in known:
            raise InputError(f"there is no option {quote(key)}{suggest(key, known)}")
        if key in _SWITCHES and not isinstance(value, bool):
            raise InputError(f"{key} must be true or false")
    if not isinstance(given.get("encoding"), str | None):
        raise InputError("encoding must be text")


def _queueing(given: dict[str, Any], default_name: str) -> Queueing:
    try:
        return msgspec.convert({"name": default_name} | given, Queueing)
    except msgspec.ValidationError as error:
        raise InputError(f"bad option: {str(error).replace('$.', '')}") from None
