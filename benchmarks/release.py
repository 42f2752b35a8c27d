"""Grids to NetCDF, by this checkout and by another release in turns.

python -m benchmarks.release FOLDER_OF_THE_RELEASE [MILLIONS ...]
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import tomli_w

from benchmarks import grids
from benchmarks.processes import best_of

_PROGRAM = "import sys; sys.path.insert(0, sys.argv.pop(1)); from spantables.cli import main; main()"


def main(release: str, *millions: str) -> None:
    checkouts = (Path(__file__).parents[1], Path(release).resolve())
    print("| Work | This checkout | The release | Ratio |\n|---|---|---|---|")
    for size in map(int, millions or (1, 50)):
        for name, study in (("deck", grids.deck_study(size)), ("trussed", grids.trussed_study(size))):
            with TemporaryDirectory() as folder:
                (path := Path(folder) / "study.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
                command = ("catalogue", path, "-o", folder, "--formats", "nc")
                runs = best_of(10 if size < 5 else 2, *(("-c", _PROGRAM, at, *command) for at in checkouts))
            shown = " | ".join(f"{run.seconds:.2f} s ({run.processor_seconds:.2f} s)" for run in runs)
            ratio = runs[0].seconds / runs[1].seconds
            print(f"| {size} million {name} cells | {shown} | {ratio:.2f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
