"""What decks and U forms share while they are cast: load effects, unshored spans and props."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, floor

from scipy.optimize import brentq

from benchmarks.scalar.coefficients import patch, row

Utilisations = Callable[[float, str], dict[str, float]]  # of a length and an arrangement


@dataclass
class CastingLoads:
    """Characteristic loads on one member, N/mm, and the line load on it, N."""

    form: float
    concrete: float
    uniform: float
    line: float
    working_area: float
    gamma_form: float
    gamma_variable: float

    def service(self, effect: str, arrangement: str, ponded: float) -> float:
        """On a unit span."""
        c = row(arrangement, effect)
        return c.everywhere * self.form + c.patterned * (self.concrete + ponded)

    def design(self, effect: str, length: float, arrangement: str, ponded: float) -> float:
        c = row(arrangement, effect)
        people = c.patterned * self.uniform
        if self.working_area:
            people += patch(arrangement, effect, 3000 / length) * self.working_area
        if effect in ("sagging", "hogging") or arrangement == "single":
            people = max(people, c.point * self.line / length)
        variable = c.patterned * (self.concrete + ponded) + people
        total = self.gamma_form * c.everywhere * self.form + self.gamma_variable * variable
        return total * (length**2 if effect in ("sagging", "hogging") else length)


@dataclass
class Cell:
    """Loads are in kN/m², lengths in mm and the reaction in kN/m."""

    loads: dict[str, float]
    governing: str
    self_weight: float
    props: int
    prop_reaction: float
    utilisations: dict[str, float]
    unshored: dict[str, int]


def longest_unshored(utilisations: Utilisations, arrangement: str, breaks: Sequence[float] = ()) -> int:
    """In whole mm. Past each of `breaks` the utilisation may fall, so the first failure is sought."""

    def excess(length: float) -> float:
        return max(utilisations(length, arrangement).values()) - 1

    low = 50.0
    for high in (*breaks, 12_000.0):
        if excess(high) > 0:
            break
        low = high
    return floor(brentq(excess, low, high, xtol=1e-4) + 1e-4)


def fewest_props(span: float, sheet_spans: int, longest: Callable[[str], int]) -> tuple[int, str, dict]:
    """The lines of props, the arrangement that they make, and the unshored spans worked out on the way."""
    unshored: dict[str, int] = {}
    props = 0
    while sheet_spans * (props + 1) < 4:
        arrangement = ("single", "double", "triple")[sheet_spans * (props + 1) - 1]
        unshored[arrangement] = longest(arrangement)
        if span <= (props + 1) * unshored[arrangement]:
            return props, arrangement, unshored
        props += 1
    unshored["multiple"] = longest("multiple")
    return max(props, ceil(span / unshored["multiple"]) - 1), "multiple", unshored
