"""Mutants of the clauses and the slabs, made by Cosmic Ray's operators."""

import random
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Operator
from cosmic_ray.plugins import get_operator

ROOT = Path(__file__).parents[2]
FOLDERS = (ROOT / "spantables/codes", ROOT / "spantables/slabs")
# Slips that a person could make. The others, such as `>>` for `*`, fail at once and would flatter the score.
_BINARY = ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul", "Pow_Mul", "BitAnd_BitOr", "BitOr_BitAnd")
_COMPARISONS = ("Lt_Gt", "Gt_Lt", "LtE_GtE", "GtE_LtE", "Eq_NotEq", "NotEq_Eq")
_NAMES = (
    *(f"ReplaceBinaryOperator_{pair}" for pair in _BINARY),
    *(f"ReplaceComparisonOperator_{pair}" for pair in _COMPARISONS),
    *(f"ReplaceUnaryOperator_Delete_{sign}" for sign in ("USub", "Invert", "Not")),
    *("ReplaceAndWithOr", "ReplaceOrWithAnd", "ReplaceTrueWithFalse", "ReplaceFalseWithTrue"),
    "NumberReplacer",
)
_EXTREMES = {"minimum": "maximum", "fmin": "fmax", "min": "max"}
_EXTREMES |= {greatest: least for least, greatest in _EXTREMES.items()}


class OtherExtreme(Operator):
    """A maximum for a minimum, which Cosmic Ray lacks."""

    def mutation_positions(self, node):
        if node.type == "name" and node.value in _EXTREMES:
            yield node.start_pos, node.end_pos

    def mutate(self, node, index):
        node.value = _EXTREMES[node.value]
        return node

    @classmethod
    def examples(cls):
        return ()


class Mutant(NamedTuple):
    path: Path
    line: int
    source: str

    def __str__(self):
        old, new = (text.splitlines()[self.line - 1].strip() for text in (_read(self.path), self.source))
        return f"{self.path.relative_to(ROOT)}:{self.line}\n  - {old}\n  + {new}"


def _read(path):
    return path.read_text(encoding="utf-8")


def _is_no_formula(node):
    """An annotation, or a decorator's argument."""
    while node.parent is not None:
        before = node.get_previous_sibling()
        starts_a_type = before == "->" or (before == ":" and node.parent.type in ("tfpdef", "annassign"))
        if starts_a_type or node.type == "decorator":
            return True
        node = node.parent
    return False


def _places():
    operators = [OtherExtreme(), *(get_operator(f"core/{name}")() for name in _NAMES)]
    for path in sorted(path for folder in FOLDERS for path in folder.rglob("*.py")):
        occurrences = Counter()
        for node in ast_nodes(get_ast(_read(path))):
            for operator in operators:
                for (line, _), _ in operator.mutation_positions(node):
                    if not _is_no_formula(node):
                        yield path, line, operator, occurrences[operator]
                    occurrences[operator] += 1


def sample(count, seed):
    return [
        Mutant(path, line, mutate_code(_read(path), operator, occurrence))
        for path, line, operator, occurrence in random.Random(seed).sample(list(_places()), count)
    ]
