"""The bodies of requests and replies in /openapi.json. FastAPI cannot see into msgspec's types."""

from typing import Any

import msgspec

from pickwave._web.reading import WaveBody
from pickwave._web.refusals import ErrorBody
from pickwave._web.uploads import PARTS

Schema = dict[str, Any]

SCHEMAS: dict[str, Schema] = {}
"""The named schemas that the functions below have referred to."""

_REFERENCE = "#/components/schemas/{name}"
_FILE = {"type": "string", "format": "binary"}
_TABLES = {"type": "array", "items": _FILE, "description": "The files that the layout names."}
_OPTIONS = {"type": "string", "description": "JSON: keywords of read_wave and of Farm.submit."}


def replies(kind: object, status: int = 200) -> dict[int | str, Schema]:
    """A route's `responses`. `kind` is the body's type, a file's media type, or None."""
    described: dict[int | str, Schema] = {
        "default": {"description": "A refusal", "content": _json(ErrorBody)}
    }
    if kind is not None:
        described[status] = {"content": {kind: {}} if isinstance(kind, str) else _json(kind)}
    return described


def json_body(kind: object) -> Schema:
    """A route's `openapi_extra`."""
    return _request_body(_json(kind))


def _request_body(content: Schema) -> Schema:
    return {"requestBody": {"required": True, "content": content}}


def _json(kind: object) -> Schema:
    (schema,), named = msgspec.json.schema_components([kind], ref_template=_REFERENCE)
    SCHEMAS.update(named)
    return {"application/json": {"schema": schema}}


def _form(required: str, parts: Schema) -> Schema:
    schema = {"type": "object", "required": [required], "properties": parts | {"tables": _TABLES}}
    return {"multipart/form-data": {"schema": schema}}


WAVE_UPLOAD = _request_body(
    _form("orders", dict.fromkeys(PARTS, _FILE) | {"options": _OPTIONS}) | _json(WaveBody)
)
FLOOR_UPLOAD = _request_body(_form("layout", {"layout": _FILE}))
