"""Floors to time: seeded bays in runs of one to four, against 1000 candidate slabs."""

from pathlib import Path

import numpy as np
import tomli_w

import spantables
from spantables.api.examples import example_path

CANDIDATES = 1000
_CHOICES = {
    "thickness_mm": [0.95, 1.25],
    "depth_mm": {"from": 100, "to": 196, "step": 4},
    "fck_mpa": [25, 28, 30, 35, 40],
    "bar_count": [0, 1],
    "bar_diameter_mm": [8, 10],
}


def _bays(count: int) -> str:
    """No two have the same span and load."""
    random, lines, run = np.random.default_rng(0), ["bay,span_m,width_m,load_kn_m2,run"], 0
    while len(lines) <= count:
        run, width = run + 1, random.uniform(3, 9)
        for _ in range(random.integers(1, 5)):
            span, load = random.uniform(2, 3.3), random.uniform(1.5, 4)
            lines.append(f"B{len(lines)},{span:.3f},{width:.2f},{load:.2f},R{run}")
    return "\n".join(lines[: count + 1])


def command(folder: Path, bays: int) -> tuple[str | Path, ...]:
    """The interpreter's arguments."""
    study = spantables.load_study(example_path("optimise-deck"), grid=_CHOICES).resolved()
    study["cost"]["concrete_per_m3"] = 480
    del study["carbon"]
    paths = folder / f"bays-{bays}.csv", folder / "floor.toml"
    for path, text in zip(paths, (_bays(bays), tomli_w.dumps(study)), strict=True):
        path.write_text(text, encoding="utf-8")
    answer = spantables.floor(*paths)
    assert answer["feasible"] and answer["candidates"] == CANDIDATES and len(answer["bays"]) == bays
    return "-m", "spantables", "floor", *paths, "--json"
