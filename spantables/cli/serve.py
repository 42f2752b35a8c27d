"""The `serve` command."""

import gc
import os
import threading
import time
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from spantables.cli.console import tell
from spantables.errors import InputError
from spantables.messages import Message
from spantables.runtime.stopping import checkpoint


def serve(
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", help="The only folder whose files the page may read.")
    ] = Path(),
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=65535, help="Default: 8750, or else any that is free."),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open a page in the browser, on which the tables follow a form. It serves this computer alone."""
    if not os.path.isdir(folder):  # noqa: PTH112 (it never raises)
        raise InputError(
            Message(
                "there is no such folder; name the one that holds your studies",
                "esta pasta não existe; indique a que contém os seus estudos",
            ).at(folder)
        )
    from spantables.web.server import serving

    gc.freeze()  # or else each full collection would walk through the libraries, between a key and its table
    gc.set_threshold(20_000)
    with serving(folder, port) as address:
        print(address, flush=True)
        tell(
            Message(
                "The page is open at this address. Keep this window open, and press Ctrl-C here to stop.",
                "A página está aberta neste endereço. Mantenha esta janela aberta e pressione Ctrl-C aqui "
                "para encerrar.",
            )
        )
        if not no_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        while True:
            time.sleep(0.2)
            checkpoint()


COMMANDS = (serve,)
