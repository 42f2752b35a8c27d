"""Computing a study's chunks on a Dask cluster."""

from collections.abc import Generator

from spantables.errors import InputError, SpantablesError
from spantables.messages import Flag, Message
from spantables.study.model import Study
from spantables.sweep.chunks import Chunk, Piece, compute
from spantables.version import __version__

_IN_FLIGHT = 24  # chunks that a cluster may hand back before they are written
_CONNECTION_TIMEOUT = 10  # s


def _remotely(study: Study, chunk: Chunk, version: str) -> list[Piece]:
    if version != __version__:
        raise SpantablesError(
            Message(
                "a worker has spantables {version}; install {wanted} on every machine",
                "um nó de trabalho tem o spantables {version}; instale {wanted} em todas as máquinas",
                version=__version__,
                wanted=version,
            )
        )
    return compute(study, chunk)


def on_cluster(study: Study, todo: list[Chunk], address: str) -> Generator[list[Piece], None, None]:
    """The pieces of each chunk, in order."""
    from joblib import Parallel, delayed, parallel_config

    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            Message(
                "{flag:--scheduler} needs Dask; install it with pip install distributed",
                "{flag:--scheduler} precisa do Dask; instale-o com pip install distributed",
            )
        ) from None
    try:
        client = Client(address, timeout=_CONNECTION_TIMEOUT, set_as_default=False)
    except (OSError, ValueError, AssertionError):
        raise InputError(
            Message(
                "no Dask scheduler answers at {address!r}; start one, and give tcp://HOST:PORT",
                "nenhum escalonador Dask responde em {address!r}; inicie um e informe tcp://HOST:PORTA",
                address=address[:80],
            ).at(Flag("--scheduler"))
        ) from None
    try:
        with (
            client,
            client.as_current(),
            parallel_config(backend="dask", client=client),
            Parallel(n_jobs=max(2, sum(client.nthreads().values())), batch_size=1) as parallel,
        ):
            for first in range(0, len(todo), _IN_FLIGHT):
                window = todo[first : first + _IN_FLIGHT]
                yield from parallel(delayed(_remotely)(study, chunk, __version__) for chunk in window)
    except (KilledWorker, TimeoutError, ImportError) as error:
        raise SpantablesError(
            Message(
                "the cluster did not finish ({name}); check that its workers run and have spantables "
                "installed. Earlier outputs are unchanged.",
                "o cluster não terminou ({name}); confira se os nós de trabalho estão ativos e têm o "
                "spantables instalado. Os arquivos anteriores não foram alterados.",
                name=type(error).__name__,
            ).at(Flag("--scheduler"))
        ) from None
