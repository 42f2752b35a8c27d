"""Starting the page on this machine's own address."""

import secrets
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import uvicorn

from spantables.errors import InputError, SpantablesError
from spantables.messages import Flag, Message
from spantables.web.app import Page
from spantables.web.guard import Guard
from spantables.web.workspace import Workspace

# The browser keeps the study by port, so the same one brings back the last session's work.
USUAL_PORT = 8750
_HOST = "127.0.0.1"


@contextmanager
def serving(folder: Path, port: int | None = None) -> Iterator[str]:
    """Serve in the background for the length of the block, and give the page's address."""
    with _listening(port) as listener, TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        token, port = secrets.token_urlsafe(24), listener.getsockname()[1]
        page = Page(Workspace(folder.resolve(), Path(scratch).resolve()), token)
        config = uvicorn.Config(
            Guard(page.app(), token=token, port=port),
            log_config=None,
            access_log=False,
            server_header=False,
            proxy_headers=False,
            lifespan="off",
            ws="none",
            timeout_graceful_shutdown=2,
        )
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield f"http://{_HOST}:{port}/?token={token}"
        finally:
            page.jobs.cancel_all()
            server.should_exit = True
            thread.join()


def _listening(port: int | None) -> socket.socket:
    for candidate in (USUAL_PORT, 0) if port is None else (port,):
        # Naming TCP makes asyncio turn off Nagle's delay, of 40 ms on each answer.
        listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
        # On Windows SO_REUSEADDR would let another program take the same port.
        option = socket.SO_EXCLUSIVEADDRUSE if sys.platform == "win32" else socket.SO_REUSEADDR  # type: ignore[attr-defined, unused-ignore]
        try:
            listener.setsockopt(socket.SOL_SOCKET, option, 1)
            listener.bind((_HOST, candidate))
            listener.listen()
        except OSError:
            listener.close()
        else:
            return listener
    if port is None:
        raise SpantablesError(
            Message(
                "this computer lets no program listen on 127.0.0.1; ask its administrator",
                "este computador não deixa nenhum programa escutar em 127.0.0.1; fale com o administrador",
            )
        )
    raise InputError(
        Message(
            "{port} is in use, or not allowed; choose another, or leave the option out",
            "{port} está em uso, ou não é permitida; escolha outra, ou omita a opção",
            port=port,
        ).at(Flag("--port"))
    )
