"""JSON replies."""

from collections.abc import Mapping

import msgspec
from starlette.responses import Response

from pickwave._web.refusals import Refusal

_HEADERS_BY_STATUS = {
    401: {"WWW-Authenticate": "Bearer"},
    429: {"Retry-After": "30"},
    503: {"Retry-After": "10"},
}


def json_reply(
    content: object, status: int = 200, headers: Mapping[str, str] | None = None
) -> Response:
    return Response(msgspec.json.encode(content), status, headers, "application/json")


def refusal_reply(refused: Refusal) -> Response:
    return json_reply(refused.body, refused.status, _HEADERS_BY_STATUS.get(refused.status))
