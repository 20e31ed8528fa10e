"""From a request's body to files in a folder of their own."""

import asyncio
import re
import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData, UploadFile
from starlette.requests import Request
from starlette.types import Message

from pickwave._readers.named_files import plain_file_name
from pickwave._readers.problems import quote
from pickwave._web.data_folder import DataFolder
from pickwave._web.refusals import Refusal, refusal

MAX_AT_ONCE = 8
MAX_PARTS = 20
SILENCE_SECONDS = 60

PARTS = ("orders", "layout", "stock", "kits", "pickers", "profile", "replan", "options")
"""The parts with a meaning of their own. Any other is a table that the layout names."""

_TEXT_PARTS = {"options": "options.json", "layout": "layout.toml"}
_MAX_NAME_BYTES = 200


@dataclass
class Upload:
    """The names of the files in `folder`: a JSON `body`, or `parts` by role and `tables`.

    `tables` gives the part that each file came in.
    """

    folder: Path
    body: str | None = None
    parts: dict[str, str] = field(default_factory=dict)
    tables: dict[str, str] = field(default_factory=dict)


class Uploads:
    """Takes uploads within the limits. Use it from the event loop only."""

    def __init__(self, data: DataFolder, megabytes: int) -> None:
        self._data, self._megabytes = data, megabytes
        self._under_way = 0

    @asynccontextmanager
    async def received(self, request: Request) -> AsyncIterator[Upload]:
        """The upload, whose files are there until the block ends."""
        request = limited(request, self._megabytes)
        if self._under_way >= MAX_AT_ONCE:
            raise refusal(429, "busy", f"{MAX_AT_ONCE} uploads are being read, which is the limit")
        self._under_way += 1
        try:
            with self._data.scratch_folder() as folder:
                yield await _save(request, folder)
        finally:
            self._under_way -= 1


def limited(request: Request, megabytes: int) -> Request:
    """The request, with a body that is refused as soon as it is known to be too large."""
    most, received = megabytes * 2**20, 0
    too_large = refusal(413, "too-large", f"the upload is larger than the limit of {megabytes} MB")
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large

    async def receive() -> Message:
        nonlocal received
        try:
            message = await asyncio.wait_for(request.receive(), SILENCE_SECONDS)
        except TimeoutError:
            raise refusal(408, "request", f"the upload stalled for {SILENCE_SECONDS} s") from None
        received += len(message.get("body", b""))
        if received > most:
            raise too_large
        return message

    return Request(request.scope, receive)


async def _save(request: Request, folder: Path) -> Upload:
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media_type == "application/json":
        await run_in_threadpool((folder / "body.json").write_bytes, await request.body())
        return Upload(folder, body="body.json")
    if media_type != "multipart/form-data":
        raise refusal(415, "request", "send multipart/form-data or application/json")
    try:
        form = await request.form(max_files=MAX_PARTS, max_fields=MAX_PARTS)
    except ValueError as error:
        raise _bad_request(f"the multipart body cannot be read: {error}") from None
    try:
        return await run_in_threadpool(_save_form, form, folder)
    finally:
        await form.close()


def _save_form(form: FormData, folder: Path) -> Upload:
    upload = Upload(folder)
    # Tables first: the layout knows them by name, so they cannot make way for a namesake.
    for part, content in sorted(form.multi_items(), key=lambda item: item[0] in PARTS):
        if isinstance(content, str) and part not in _TEXT_PARTS:
            raise _bad_request(
                f"the part {quote(part)} is no file: send a table as a file with a name, and "
                "settings as JSON in the part 'options'"
            )
        if part in upload.parts:
            raise _bad_request(f"the part {quote(part)} is given twice")
        name = _TEXT_PARTS[part] if isinstance(content, str) else _file_name(content, part)
        if part in PARTS:
            while (folder / name).exists():
                name = f"{part}-{name}"
            upload.parts[part] = name
        elif (folder / name).exists():
            raise _bad_request(f"two tables are called {quote(name)}")
        else:
            upload.tables[name] = part
        _write(folder / name, content)
    return upload


def _file_name(file: UploadFile, part: str) -> str:
    """A name that every file system takes, and that leads nowhere else."""
    name = plain_file_name(file.filename or part)
    printable = "".join(letter if letter.isprintable() else "_" for letter in name)
    allowed = re.sub(r'[<>"|?*]', "_", printable)
    return allowed.encode()[-_MAX_NAME_BYTES:].decode(errors="ignore")


def _write(path: Path, content: str | UploadFile) -> None:
    if isinstance(content, str):
        path.write_text(content, "utf-8", errors="replace")
        return
    with open(path, "wb") as file:
        shutil.copyfileobj(content.file, file)


def _bad_request(cause: str) -> Refusal:
    return refusal(400, "request", cause)
