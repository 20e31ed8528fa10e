"""Who may ask: the checks that come before every route, and the headers on every reply."""

import hashlib
import hmac
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pickwave._web.config import is_loopback
from pickwave._web.refusals import refusal
from pickwave._web.replies import refusal_reply

COOKIE = "pickwave_pass"

_PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_REPLY_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": _PAGE_POLICY,
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """ASGI middleware. Without a token, only requests addressed to this machine pass."""

    def __init__(self, app: ASGIApp, token: str | None) -> None:
        self._app, self._token = app, token

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _REPLY_HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        answering = self._objection(Request(scope)) or self._app
        await answering(scope, receive, send_with_headers)

    def _objection(self, request: Request) -> Response | None:
        # Another site can point a name of its own at 127.0.0.1, and its page is then no stranger
        # to the browser. It still cannot know the token.
        if self._token is None and not _is_addressed_to_loopback(request):
            return _forbidden("without a token, this server answers only as localhost or 127.0.0.1")
        if _is_for_the_empty_page(request):
            return None
        if _comes_from_another_site(request):
            return _forbidden("another site's page may not use this server")
        if self._token is None or _has_token(request, self._token):
            return None
        if request.method == "GET" and "text/html" in request.headers.get("accept", ""):
            return RedirectResponse("/")  # A person followed a link, and the page will ask them.
        cause = "the token is missing or wrong: send it as Authorization: Bearer TOKEN"
        return refusal_reply(refusal(401, "unauthorized", cause))


def cookie_for(token: str) -> str:
    """What a browser keeps in place of the token, which the cookie does not give away."""
    return hmac.new(token.encode(), COOKIE.encode(), hashlib.sha256).hexdigest()


def _forbidden(cause: str) -> Response:
    return refusal_reply(refusal(403, "forbidden", cause))


def _is_addressed_to_loopback(request: Request) -> bool:
    try:
        address = urlsplit("//" + request.headers.get("host", ""))
    except ValueError:
        return False
    return address.username is None and is_loopback(address.hostname or "")


def _is_for_the_empty_page(request: Request) -> bool:
    """The page's own files hold nothing of the site's, so any link may lead to them."""
    path = request.scope["path"]
    return request.method in ("GET", "HEAD") and (path == "/" or path.startswith("/static/"))


def _comes_from_another_site(request: Request) -> bool:
    """Browsers send these headers, and no page can change them. Other programs send neither."""
    if request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
        return True
    origin, host = request.headers.get("origin"), request.headers.get("host", "").lower()
    return origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}")


def _has_token(request: Request, token: str) -> bool:
    if "authorization" in request.headers:
        scheme, _, given = request.headers["authorization"].partition(" ")
        return scheme.lower() == "bearer" and _is_same(given.strip(), token)
    return _is_same(request.cookies.get(COOKIE, ""), cookie_for(token))


def _is_same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode())
