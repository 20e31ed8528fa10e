"""The routes under /v1/waves, which a warehouse system calls."""

from typing import Annotated

from fastapi import APIRouter, Header, Request
from starlette.concurrency import run_in_threadpool
from starlette.responses import FileResponse, Response

from pickwave._web.openapi import WAVE_UPLOAD, replies
from pickwave._web.refusals import refusal
from pickwave._web.replies import json_reply
from pickwave._web.uploads import Uploads
from pickwave._web.waves.backend import Backend
from pickwave_common.ledger.waves import WaveStatus

IdempotencyKey = Annotated[str | None, Header(min_length=1, max_length=255)]

# The report's own policy, in its head, admits its one script. That cannot forbid framing.
_REPORT_HEADERS = {"Content-Security-Policy": "frame-ancestors 'none'"}


def wave_routes(backend: Backend, uploads: Uploads) -> APIRouter:
    router = APIRouter(prefix="/v1/waves", tags=["waves"])

    @router.post("", status_code=202, responses=replies(WaveStatus, 202), openapi_extra=WAVE_UPLOAD)
    async def submit(request: Request, idempotency_key: IdempotencyKey = None) -> Response:
        """Read a wave and store it to be solved. A repeat under one key makes no second wave."""
        await run_in_threadpool(backend.check_room, idempotency_key)
        async with uploads.received(request) as upload:
            status = await run_in_threadpool(backend.submit, upload, idempotency_key)
        return json_reply(status, 202, {"Location": f"/v1/waves/{status.id}"})

    @router.get("", responses=replies(dict[str, list[WaveStatus]]))
    def list_waves() -> Response:
        """The status of every wave that is kept, oldest first, as `waves`."""
        return json_reply(backend.overview())

    @router.get("/{id}", responses=replies(WaveStatus))
    def status(id: str) -> Response:
        """Where the wave stands."""
        return json_reply(backend.status(id))

    @router.post("/{id}/finish", responses=replies(WaveStatus))
    def finish(id: str) -> Response:
        """End the wave now with its best plan so far. Routing that plan takes some seconds."""
        return json_reply(backend.finish(id))

    @router.post("/{id}/cancel", responses=replies(WaveStatus))
    def cancel(id: str) -> Response:
        """Stop the wave without a plan. One that has ended stays as it is."""
        return json_reply(backend.cancel(id))

    @router.get("/{id}/plan.json", responses=replies("application/json"))
    def plan(id: str) -> Response:
        """The plan of a wave that is done."""
        return FileResponse(backend.outputs(_done(backend, id)) / "plan.json")

    @router.get("/{id}/picklists.csv", responses=replies("text/csv"))
    def pick_lists(id: str) -> Response:
        """The pick lists of a wave that is done, to import."""
        path = backend.outputs(_done(backend, id)) / "picklists.csv"
        return FileResponse(path, media_type="text/csv", filename=path.name)

    @router.get("/{id}/report.html", responses=replies("text/html"))
    def report(id: str) -> Response:
        """The report of a wave that is done, with a list to print for each trolley."""
        path = backend.outputs(_done(backend, id)) / "report.html"
        return FileResponse(path, headers=_REPORT_HEADERS, media_type="text/html")

    return router


def _done(backend: Backend, wave_id: str) -> WaveStatus:
    status = backend.status(wave_id)
    if status.state == "failed":
        raise refusal(409, "failed", f"wave {status.id} failed: {status.error}")
    if status.state == "cancelled":
        raise refusal(409, "cancelled", f"wave {status.id} was cancelled")
    if status.state != "done":
        raise refusal(409, "not-ready", f"wave {status.id} is still {status.state}")
    return status
