"""`--scheduler` on a real Dask cluster, bound to loopback with its dashboard off."""

import socket

import pytest
import xarray as xr
from distributed import LocalCluster

import spantables
from spantables.sweep import chunks
from spantables.sweep import cluster as remote
from tests.support import deck_study

STUDY = deck_study(
    span_m=[2, 3, 4], depth_mm={"from": 100, "to": 170, "step": 2}, method=["m-k", "psc-friction"]
)


@pytest.fixture(scope="module")
def cluster():
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **options) as local:
        yield local


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_CELLS", 3)


def test_results_are_identical_on_a_cluster(cluster, tmp_path):
    spantables.catalogue(STUDY, tmp_path, formats="nc", scheduler=cluster.scheduler_address)
    with spantables.open_results(tmp_path / "results.nc") as stored:
        xr.testing.assert_identical(stored, spantables.evaluate(STUDY, jobs=1))
    assert sum(prefix.state_counts["memory"] for prefix in cluster.scheduler.task_prefixes.values()) >= 36


def test_results_are_identical_when_a_worker_is_lost(cluster, tmp_path, monkeypatch):
    marker = tmp_path / "died"

    def dies_once(study, chunk, version):
        import os

        from spantables.sweep.chunks import compute

        if chunk.cuts["depth_mm"].start == 5 and not marker.exists():
            marker.touch()
            os._exit(1)
        return compute(study, chunk)

    monkeypatch.setattr(remote, "_remotely", dies_once)
    result = spantables.evaluate(STUDY, scheduler=cluster.scheduler_address)
    assert marker.exists()
    xr.testing.assert_identical(result, spantables.evaluate(STUDY, jobs=1))


def test_a_scheduler_that_does_not_answer(monkeypatch):
    monkeypatch.setattr(remote, "_CONNECTION_TIMEOUT", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(spantables.InputError, match="no Dask scheduler answers"):
            spantables.evaluate(STUDY, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
