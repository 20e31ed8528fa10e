"""The routes that the page needs besides those of the waves."""

import msgspec
from fastapi import APIRouter, Request
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from pickwave._web import floors, site
from pickwave._web.data_folder import DataFolder, read_record, write_record
from pickwave._web.guard import COOKIE, cookie_for
from pickwave._web.openapi import FLOOR_UPLOAD, WAVE_UPLOAD, json_body, replies
from pickwave._web.preview import Preview, preview
from pickwave._web.reader_pool import ReaderPool
from pickwave._web.refusals import refusal
from pickwave._web.replies import json_reply
from pickwave._web.uploads import Uploads, limited

_EXAMPLE_ORDERS = 120
_COOKIE_SECONDS = 30 * 24 * 3600


def page_routes(
    data: DataFolder, pool: ReaderPool, uploads: Uploads, token: str | None
) -> APIRouter:
    router = APIRouter(prefix="/v1", tags=["page"])

    @router.post("/preview", responses=replies(Preview), openapi_extra=WAVE_UPLOAD)
    async def preview_wave(request: Request) -> Response:
        """Read a wave as a submission would be read, say how, and store nothing."""
        async with uploads.received(request) as upload:
            return json_reply(await run_in_threadpool(pool.run, preview, upload))

    @router.post("/floor", responses=replies(floors.FloorDrawing), openapi_extra=FLOOR_UPLOAD)
    async def draw_floor(request: Request) -> Response:
        """Check a layout and draw it. A `layout` named *.json holds a layout file's keys."""
        async with uploads.received(request) as upload:
            return json_reply(await run_in_threadpool(pool.run, floors.draw, upload))

    @router.get("/site", responses=replies(site.Site))
    def remembered_site() -> Response:
        """What the page remembers."""
        return json_reply(read_record(data.site, site.Site) if data.site.exists() else site.Site())

    @router.put(
        "/site", status_code=204, responses=replies(None), openapi_extra=json_body(site.Site)
    )
    async def remember_site(request: Request) -> Response:
        """Replace what the page remembers."""
        body = await limited(request, site.MAX_MEGABYTES).body()
        try:
            record = msgspec.json.decode(body, type=site.Site)
        except (ValueError, RecursionError) as error:
            raise refusal(422, "input", f"this is no site: {error}") from None
        await run_in_threadpool(write_record, data.site, record)
        return Response(status_code=204)

    @router.get("/example", responses=replies(dict[str, str]))
    def example() -> Response:
        """The text of a generated wave's files, by name."""
        return json_reply(pool.run(_example_files))

    @router.post("/sign-in", status_code=204, responses=replies(None))
    def sign_in(request: Request) -> Response:
        """Give a browser that has shown the token a cookie, so that it can follow links."""
        reply = Response(status_code=204)
        if token is not None:
            is_secure = request.headers.get("origin", "").startswith("https:")
            reply.set_cookie(
                COOKIE,
                cookie_for(token),
                max_age=_COOKIE_SECONDS,
                secure=is_secure,
                httponly=True,
                samesite="strict",
            )
        return reply

    return router


def _example_files() -> dict[str, str]:
    from pickwave._synthetic import Recipe, wave_files

    return wave_files(Recipe(orders=_EXAMPLE_ORDERS))
