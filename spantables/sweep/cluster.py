"""Computing a study's chunks on a Dask cluster."""

from collections.abc import Generator

from spantables.errors import InputError, SpantablesError
from spantables.study.model import Study
from spantables.sweep.chunks import Chunk, Piece, compute
from spantables.version import __version__

_IN_FLIGHT = 24  # chunks that a cluster may hand back before they are written
_CONNECTION_TIMEOUT = 10  # s


def _remotely(study: Study, chunk: Chunk, version: str) -> list[Piece]:
    if version != __version__:
        raise SpantablesError(f"a worker has spantables {__version__}; install {version} on every machine")
    return compute(study, chunk)


def on_cluster(study: Study, todo: list[Chunk], address: str) -> Generator[list[Piece], None, None]:
    """The pieces of each chunk, in order."""
    from joblib import Parallel, delayed, parallel_config

    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("--scheduler needs Dask; install it with pip install distributed") from None
    try:
        client = Client(address, timeout=_CONNECTION_TIMEOUT, set_as_default=False)
    except (OSError, ValueError, AssertionError):
        raise InputError(
            f"--scheduler: no Dask scheduler answers at {address[:80]!r}; start one, and give tcp://HOST:PORT"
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
            f"--scheduler: the cluster did not finish ({type(error).__name__}); check that its workers run "
            "and have spantables installed. Earlier outputs are unchanged."
        ) from None
