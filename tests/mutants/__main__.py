"""Prints the mutants of a seeded sample that the validation tests do not catch.

A survivor needs a test, unless it changes no result. That must be judged by reading it.
"""

import argparse
import os
import secrets
from functools import partial

from tests.mutants.running import reaches, side_by_side, survives
from tests.mutants.sample import sample

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=secrets.randbelow(10_000))
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    mutants, caught = sample(options.count, options.seed), 0
    verdicts = side_by_side(partial(survives, reached=reaches(options.jobs)), mutants, options.jobs)
    for mutant, survived in zip(mutants, verdicts, strict=True):
        caught += not survived
        if survived:
            print(mutant, flush=True)
    print(f"With seed {options.seed}, {caught} of {len(mutants)} mutants were caught.")
