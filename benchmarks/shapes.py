"""The search for a shape: its speed, beside a release that had none, and the quality of its answers.

python -m benchmarks.shapes FOLDER_OF_RELEASE_0.2.0
python -m benchmarks shapes shape_quality
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import spantables
from benchmarks.processes import best_of
from spantables.api.examples import example_path
from spantables.codes.editions import PRODUCT_OF_SYSTEM
from spantables.design.shapes.drawn import product_of
from spantables.design.shapes.problem import Problem
from spantables.design.shapes.space import Space, size_keys
from spantables.mechanics.arrays import Array
from spantables.mechanics.buckling_modes import critical_moments

Rows = Iterator[tuple[str, str, str, str]]
EXAMPLES = {"shape-deck": 9.17, "shape-form": 3.68}  # the steel of today's product, kg/m²
RANDOM_SHAPES, SEEDS = 5000, 5
_IN_A_LOOP, _AS_ARRAYS = 20, {"shape-deck": 1000, "shape-form": 100}
_LOOP = """
import json, sys, time, warnings
sys.path.insert(0, sys.argv[1])
import spantables
warnings.simplefilter("ignore")
first, *studies = json.load(sys.stdin)
spantables.evaluate(spantables.load_study(first))
start = time.process_time()
for study in studies:
    spantables.evaluate(spantables.load_study(study))
print((time.process_time() - start) / len(studies))
"""


def problem_of(example: str) -> Problem:
    study = spantables.load_study(example_path(example))
    return Problem(study, Space.of(study), EXAMPLES[example])


def random_shapes(problem: Problem, count: int, seed: int = 1) -> Array:
    """Within the limits that need no resistance, the steel included."""
    random, found = np.random.default_rng(seed), problem.space.ends[:0]
    while len(found) < count:
        rows = problem.space.random(random, 20_000)
        found = np.vstack([found, rows[problem.violation(problem.geometry(rows)) == 0]])
    return found[:count]


def best_of_random(problem: Problem, count: int) -> float:
    """The longest span among them that earns no mark, and that finite strips confirm."""
    tried = problem.computed(random_shapes(problem, count))
    strict = replace(problem, with_strips=not problem.study.is_ribbed)
    for place in np.argsort(problem.ranks(tried)):
        if strict.works(strict.computed(tried.rows[[place]]))[0]:
            return float(tried.span[place])
    return 0.0


def examples(folder: Path) -> Rows:
    for name, steel in EXAMPLES.items():
        words = ("shape", example_path(name), "--max-steel", str(steel), "--load", "3", "--jobs", "2")
        (run,) = best_of(1, ("-m", "spantables", *words, "-o", folder))
        shown = f"{run.seconds:.0f} s ({run.processor_seconds:.0f} s)"
        yield f"`{name}`, 2 jobs, whole process with its files", shown, "", ""


def quality() -> Rows:
    for name, steel in EXAMPLES.items():
        answers = (spantables.shape(example_path(name), max_steel_kg_m2=steel, seed=n) for n in range(SEEDS))
        spans = [answer["best"]["unshored_span_m"] for answer in answers]
        with np.errstate(all="ignore"):
            by_chance = best_of_random(problem_of(name), RANDOM_SHAPES)
        worst, best = min(spans), max(spans)
        work = f"`{name}`, the shortest span of {SEEDS} seeds"
        yield work, f"{worst:.3f} m", f"the longest, {best:.3f} m", f"{worst / best:.3f}"
        yield (
            work,
            f"{worst:.3f} m",
            f"best of {RANDOM_SHAPES} at random, {by_chance:.3f} m",
            f"{worst / by_chance:.3f}",
        )


def _as_a_drawing(problem: Problem, row: Array) -> dict[str, object]:
    """A study of one cell, as release 0.2.0 reads it."""
    study, values = problem.study, problem.space.one(row)
    grid = {key: value for key, value in {**study.given, **values}.items() if key not in size_keys(study)}
    product = product_of(study, values).model_dump(mode="json", exclude_defaults=True)
    head = {"format": 1, "system": study.system, "code": study.code}
    return head | {PRODUCT_OF_SYSTEM[study.system]: product, "grid": grid | {"span_m": 2.0}}


def beside_a_loop(release: str) -> Rows:
    """Processor time for each shape, so that the second core does not count."""
    for name, count in _AS_ARRAYS.items():
        problem = problem_of(name)
        rows = random_shapes(problem, count)
        problem.computed(rows[:2])
        critical_moments.cache_clear()
        start = time.process_time()
        problem.computed(rows)
        ours = (time.process_time() - start) / count
        studies = json.dumps([_as_a_drawing(problem, row) for row in rows[: _IN_A_LOOP + 1]])
        command = (sys.executable, "-c", _LOOP, release)
        theirs = float(
            subprocess.run(command, input=studies, text=True, stdout=subprocess.PIPE, check=True).stdout
        )
        loop = f"loop of the release, {1e3 * theirs:.0f} ms"
        yield f"`{name}`, one shape among {count}", f"{1e3 * ours:.2f} ms", loop, f"{theirs / ours:.0f}"
        critical_moments.cache_clear()
        start = time.process_time()
        answer = spantables.shape(problem.study, max_steel_kg_m2=problem.max_steel, jobs=1)
        ours = (time.process_time() - start) / answer["evaluations"]
        work = f"`{name}`, one of the {answer['evaluations']} shapes of a whole search"
        yield work, f"{1e3 * ours:.2f} ms", loop, f"{theirs / ours:.0f}"


if __name__ == "__main__":
    print("| Work | Measured | Baseline | Ratio |\n|---|---|---|---|")
    with np.errstate(all="ignore"):
        for line in beside_a_loop(str(Path(sys.argv[1]).resolve())):
            print(f"| {' | '.join(line)} |", flush=True)
