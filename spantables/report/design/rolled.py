"""What it takes to roll a family's profile, as the designer's commands print it."""

from spantables.report.design.parts import Answer, known
from spantables.report.wording import Wording
from spantables.sweep.rolling import LABELS

ROLLED = tuple(dict.fromkeys(key for own in LABELS.values() for key in own))


def rolled_text(w: Wording, slab: Answer, key: str) -> str:
    return w.value(key, known(slab[key]), 2 if key.endswith("_kg_m2") else 0)
