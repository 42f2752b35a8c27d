"""The page's addresses."""

import asyncio
import json
import secrets
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from starlette.applications import Starlette
from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from spantables.errors import SpantablesError
from spantables.report.catalogue.html import STYLE
from spantables.report.page import fonts
from spantables.report.page.html import stylesheet
from spantables.web import answers
from spantables.web.answers import Json
from spantables.web.jobs import Job, Jobs
from spantables.web.rendering import rendered
from spantables.web.workspace import Workspace

_PATIENCE = 0.4  # s for which a request waits before it tells the progress in place of the answer
_STATIC = Path(__file__).with_name("static")
# Windows takes a file's type from its registry, where .js is often plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
Answerer = Callable[[Workspace, Json], Json]


class Page:
    def __init__(self, workspace: Workspace, token: str) -> None:
        self.workspace, self.token, self.jobs = workspace, token, Jobs()

    def app(self) -> Starlette:
        def post(path: str, endpoint: Callable[..., Awaitable[Response]], *bound: Answerer) -> Route:
            return Route(path, partial(endpoint, *bound), methods=["POST"])

        own = [
            post("/edit", self._edit),
            post("/save", self._at_once, answers.saved),
            post("/jobs/{name}/view", partial(self._as_job, "view"), answers.viewed),
            post("/jobs/{name}/download", partial(self._as_job, "download"), answers.downloaded),
            Route("/jobs/{name}/file", self._file),
            post("/upload", self._upload),
            Route("/jobs/{name}", self._job, methods=["GET", "DELETE"]),
            Route("/static/{name}", _static),
            Route("/paper.css", _paper),
            Mount("/fonts", StaticFiles(directory=fonts.FOLDER)),
        ]
        routes = [Route("/", self._shell), Mount(f"/{self.token}", routes=own)]
        return Starlette(
            routes=routes, exception_handlers={SpantablesError: _refusal, ClientDisconnect: _gone}
        )

    async def _shell(self, _: Request) -> Response:
        return HTMLResponse(rendered("shell", base=f"/{self.token}/"))

    async def _at_once(self, answer: Answerer, request: Request) -> Response:
        return _json(await run_in_threadpool(answer, self.workspace, await _body(request)))

    async def _edit(self, request: Request) -> Response:
        """The view that the browser will ask for next is started at once, as a job that it then finds."""
        body = await _body(request)
        answer = await run_in_threadpool(answers.edited, self.workspace, body)
        if answer["valid"] and isinstance(shown := body.get("shown"), dict) and "tab" not in answer:
            name, view = secrets.token_hex(8), {**answer["work"], "aside": {}, **shown}
            self.jobs.start(name, "view", partial(answers.viewed, self.workspace, view))
            answer["started"] = {name: {"kind": "view", "body": view}}
        return _json(answer)

    async def _as_job(self, kind: str, answer: Answerer, request: Request) -> Response:
        work = partial(answer, self.workspace, await _body(request))
        return await self._state_of(self.jobs.start(request.path_params["name"], kind, work))

    async def _upload(self, request: Request) -> Response:
        name = request.query_params.get("name", "")
        return _json({"file": await run_in_threadpool(self.workspace.receive, name, await request.body())})

    async def _job(self, request: Request) -> Response:
        job = self.jobs.find(request.path_params["name"])
        if job and request.method == "GET":
            return await self._state_of(job)
        self.jobs.drop(request.path_params["name"])
        return _json({"cancelled": True})

    async def _state_of(self, job: Job) -> Response:
        with suppress(Exception):  # a failure is raised below
            await asyncio.wait_for(asyncio.shield(asyncio.wrap_future(job.answer)), _PATIENCE)
        if not job.answer.done():
            return _json({"running": True, "stage": job.stage, "done": job.done, "total": job.total})
        if job.answer.exception() or "path" not in job.answer.result():
            self.jobs.drop(job.name)
        return _json({key: value for key, value in job.answer.result().items() if key != "path"})

    async def _file(self, request: Request) -> Response:
        """Streamed from the disk, and then deleted."""
        job = self.jobs.find(request.path_params["name"])
        if not (job and job.answer.done() and not job.answer.exception() and "path" in job.answer.result()):
            raise HTTPException(404)

        async def drop() -> None:
            self.jobs.drop(job.name)

        answer = job.answer.result()
        return FileResponse(
            answer["path"],
            filename=answer["name"],
            media_type="application/octet-stream",
            background=BackgroundTask(drop),
        )


async def _body(request: Request) -> Json:
    with suppress(ValueError, RecursionError):
        if isinstance(body := await request.json(), dict):
            return body
    raise HTTPException(400)


def _json(answer: Json) -> Response:
    """In ASCII, so that half of a character is no fault."""
    return Response(json.dumps(answer), media_type=JSONResponse.media_type)


async def _refusal(_: Request, error: Exception) -> Response:
    return PlainTextResponse(str(error), 400)


async def _gone(*_: object) -> Response:
    """The browser closed the connection halfway through its request. Nobody reads this answer."""
    return Response(status_code=400)


async def _static(request: Request) -> Response:
    for path in _STATIC.iterdir():
        if path.name == request.path_params["name"]:
            return Response(path.read_bytes(), media_type=_TYPES[path.suffix])
    raise HTTPException(404)


async def _paper(_: Request) -> Response:
    return Response(stylesheet(fonts_at="fonts") + STYLE, media_type=_TYPES[".css"])
