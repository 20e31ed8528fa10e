"""The FastAPI application: its routes, the page's files, and how errors are answered."""

import errno
import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import FileResponse, Response
from starlette.staticfiles import StaticFiles

from pickwave._web.config import Config
from pickwave._web.data_folder import DataFolder
from pickwave._web.openapi import SCHEMAS
from pickwave._web.page_routes import page_routes
from pickwave._web.reader_pool import ReaderPool
from pickwave._web.refusals import Refusal, refusal, refusal_for
from pickwave._web.replies import refusal_reply
from pickwave._web.uploads import Uploads
from pickwave._web.wave_routes import wave_routes
from pickwave._web.waves.backend import Backend
from pickwave_common.errors import PickwaveError

_STATIC = Path(__file__).with_name("static")
_EXPECTED = (Refusal, PickwaveError, HTTPException, RequestValidationError, ClientDisconnect)


def make_app(config: Config, data: DataFolder, pool: ReaderPool, backend: Backend) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        pool.warm_up()
        backend.start()
        yield
        backend.close()
        pool.close()

    # FastAPI's own pages of documentation would fetch their scripts from the network.
    app = FastAPI(title="Pickwave", version="1", docs_url=None, redoc_url=None, lifespan=lifespan)
    uploads = Uploads(data, config.limits.upload_megabytes)
    app.include_router(wave_routes(backend, uploads))
    app.include_router(page_routes(data, pool, uploads, config.token))

    @app.get("/", include_in_schema=False)
    def page() -> Response:
        return FileResponse(_STATIC / "index.html")

    # Windows may call scripts plain text, and a browser then refuses them.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/static", StaticFiles(directory=_STATIC), name="static")
    for kind in (*_EXPECTED, Exception):
        app.add_exception_handler(kind, _answer_error)
    _complete_openapi(app)
    return app


async def _answer_error(_: Request, error: Exception) -> Response:
    return refusal_reply(_as_refusal(error))


def _as_refusal(error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case PickwaveError():
            return refusal_for(error)
        case HTTPException(status_code=404):
            return refusal(404, "not-found", "there is no such route; /openapi.json lists them")
        case HTTPException():
            return refusal(error.status_code, "request", error.detail)
        case RequestValidationError():
            first = error.errors()[0]
            return refusal(400, "request", f"{first['loc'][-1]}: {first['msg']}")
        case ClientDisconnect():
            return refusal(400, "request", "the upload broke off")
        case OSError(errno=errno.ENOSPC):
            return refusal(507, "full", "the server's disk is full")
    return refusal(500, "internal", "a fault in the server; its log has the details")


def _complete_openapi(app: FastAPI) -> None:
    document = app.openapi()
    components = document.setdefault("components", {})
    components.setdefault("schemas", {}).update(SCHEMAS)
    components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    document["security"] = [{}, {"token": []}]
