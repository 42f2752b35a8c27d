"""A sheet's steps as lines that can be redone with a calculator: formula, numbers, result."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from spantables.inputs import INPUTS, keys_with
from spantables.report.page.maths import Maths, Symbol, on_one_line
from spantables.report.page.parts import Equation
from spantables.report.sheet.algebra import Node, Number, Product, Value, arranged, evaluated, within
from spantables.report.sheet.balance import Balanced, Units, balanced
from spantables.report.sheet.measures import ratio, spelled, usual_unit
from spantables.report.sheet.notation import DIGITS, Notation, figure, rounded, textbook, with_unit
from spantables.report.sheet.widths import per_metre
from spantables.report.wording import LANGUAGES, Wording, rounded_up, topic
from spantables.slabs.checks import FULL

Sheet = Mapping[str, Any]
_MOST_DIGITS = 9
_CLOSE_ENOUGH = 1.5e-3  # of a result, when its line is redone


class Steps:
    """The working of one sheet, in the reader's language and units. A step is known by its place."""

    def __init__(self, w: Wording, sheet: Sheet) -> None:
        self.w, self.system, self.steps = w, sheet.get("system"), sheet["working"]
        self.formulas = [
            None if step["expression"] is None else arranged(step["expression"], self._own_value)
            for step in self.steps
        ]
        own = [step["unit"] for step in self.steps]
        ends = {
            place: check["unit"].endswith("/m")
            for check in sheet["checks"]
            for place in check["compared"]
            if not own[place].endswith("/m")
        }
        for place in per_metre(own, self.formulas, ends) if any(ends.values()) else ():
            own[place] += "/m"
        self.units = [
            Units(unit, usual_unit(unit, w.units, symbol=step["symbol"], value=step["value"]))
            for unit, step in zip(own, self.steps, strict=True)
        ]
        self._primed = {place for check in sheet["checks"] for place in self._namesakes(check)}

    def _namesakes(self, check: Sheet) -> Iterator[int]:
        """The given values of a check whose symbol an earlier one has, with another value."""
        seen, first = set[int](), dict[str, int]()
        for place in (place for end in check["compared"] for place in self.leading_to(end, seen)):
            if self.is_given(place) and not self.repeats(
                place, first.setdefault(self.steps[place]["symbol"], place)
            ):
                yield place

    def repeats(self, place: int, earlier: int) -> bool:
        """Whether a step says nothing that an earlier one of the same symbol has not."""
        are_given = self.is_given(place) and self.is_given(earlier)
        return place == earlier or (
            are_given and math.isclose(self._own_value(place), self._own_value(earlier), rel_tol=1e-6)
        )

    def _own_value(self, place: int) -> float:
        return self.steps[place]["value"]

    def value(self, place: int, unit: str) -> float:
        return self._own_value(place) * ratio(self.units[place].own, unit)

    def quantity(self, place: int) -> Maths:
        unit = self.units[place].usual
        return with_unit(self._figure(self.value(place, unit), unit), unit)

    def _figure(self, value: float, unit: str, digits: int = DIGITS) -> Maths:
        """A span keeps its centimetres."""
        in_centimetres = unit == "m" and math.isclose(value, round(value, 2))
        return self.w.number(value, 2).replace("-", "−") if in_centimetres else figure(self.w, value, digits)

    def symbol(self, place: int) -> str:
        base, bar, subscript = self.steps[place]["symbol"].partition("_")
        words, language = topic("subscripts"), LANGUAGES.index(self.w.language)
        subscript = ",".join(words[one][language] if one in words else one for one in subscript.split(","))
        return base + "′" * (place in self._primed) + bar + subscript

    def is_given(self, place: int) -> bool:
        return self.formulas[place] is None and not self.steps[place]["after"]

    def leading_to(self, place: int, seen: set[int]) -> Iterator[int]:
        """The step, after those that it depends on."""
        if place not in seen:
            seen.add(place)
            step, formula = self.steps[place], self.formulas[place]
            for earlier in (*step["after"], *(_values_in(formula) if formula else ())):
                yield from self.leading_to(earlier, seen)
            yield place

    def name(self, place: int, label: str) -> str:
        """By the symbol, which may be qualified by a check, a unit or a system, or by being given.

        So "δ in form_deflection", "k in MPa", "d in deck" and "R_Rd if given". An input's symbol
        that has no text takes the input's name.
        """
        symbol, unit = self.steps[place]["symbol"], self.steps[place]["unit"]
        source = "given" if self.formulas[place] is None else "computed"
        keys = (
            f"symbols.{stem}{qualifier}"
            for stem in (symbol, re.sub(r"\d+$", "#", symbol), symbol.partition(",")[0])
            for qualifier in (f" in {label}", f" in {unit}", f" in {self.system}", f" if {source}", "")
        )
        of_inputs = (f"inputs.{key}" for key in keys_with("symbol") if INPUTS[key].symbol == symbol)
        return next((self.w(key) for key in (*keys, *of_inputs) if self.w.has(key)), "")

    def equation(self, place: int, label: str) -> Equation:
        name, symbol, formula = self.name(place, label), Symbol(self.symbol(place)), self.formulas[place]
        name = name[:1].upper() + name[1:]
        if formula is None or not _values_in(formula):
            return Equation(name, [symbol], self.quantity(place))
        line = self._balanced(formula, self.units[place])
        result = self.value(place, line.result_unit)
        sides = [symbol, *self._sides(line, result)]
        if line.is_foreign:
            used = dict.fromkeys(spelled(unit) for unit in line.units.values() if unit)
            name = self.w("sheet.worked_in", name=name, units=", ".join(used))
            if line.result_unit != self.units[place].usual:
                sides.append(with_unit(figure(self.w, result), line.result_unit))
        return Equation(name, sides, self.quantity(place))

    def comparison(self, check: Sheet) -> Equation:
        """A check's last line. One that fails never reads as 1.000."""
        demand, resistance = check["compared"]
        utilisation, passes = check["utilisation"], check["utilisation"] <= FULL
        shown = self.w.number(utilisation if passes else max(utilisation, rounded_up(FULL + 1e-6, 3)), 3)
        verdict = f"{shown.replace('-', '−')} {'≤' if passes else '>'} 1"
        if not check["unit"] and self._own_value(resistance) == 1:
            return Equation(self.w("sheet.check"), [Symbol(self.symbol(demand))], verdict)
        line = self._balanced(Product((Value(demand), Value(resistance)), (1, -1)), Units("", ""))
        if self._own_value(resistance) <= 0:
            return Equation(
                self.w("sheet.check"), [Symbol(self.symbol(resistance))], self.w("sheet.no_resistance")
            )
        return Equation(self.w("sheet.check"), self._sides(line, utilisation), verdict)

    def _balanced(self, formula: Node, result: Units) -> Balanced:
        return balanced(formula, {place: self.units[place] for place in _values_in(formula)}, result)

    def _sides(self, line: Balanced, result: float) -> list[Maths]:
        """The formula, then its numbers, unless they would only repeat the result."""
        values = {place: self.value(place, unit) for place, unit in line.units.items()}
        digits = _digits_needed(line.formula, values, result)
        symbols = Notation(self.w, lambda place: Symbol(self.symbol(place)), numbers=False)
        numbers = Notation(
            self.w,
            lambda place: self._figure(values[place], line.units[place], digits),
            numbers=True,
            digits=digits,
        )
        formula, put_in = symbols.of(line.formula), numbers.of(line.formula)
        return (
            [formula]
            if on_one_line(put_in) == on_one_line(self._figure(result, line.result_unit))
            else [formula, put_in]
        )


def _values_in(formula: Node) -> list[int]:
    return [node.place for node in within(formula) if isinstance(node, Value)]


def _as_printed(node: Node, digits: int) -> Node:
    if isinstance(node, Number):
        return node if textbook(node.value) or node.value == math.pi else Number(rounded(node.value, digits))
    if isinstance(node, Value):
        return node
    return node._replace(operands=tuple(_as_printed(n, digits) for n in node.operands))  # type: ignore[arg-type]


def _digits_needed(formula: Node, values: Mapping[int, float], result: float) -> int:
    """Four, unless the line takes the difference of two numbers that lie close together."""
    for digits in range(DIGITS, _MOST_DIGITS):
        printed = {place: rounded(value, digits) for place, value in values.items()}
        redone = evaluated(_as_printed(formula, digits), printed.__getitem__)
        if math.isclose(redone, result, rel_tol=_CLOSE_ENOUGH, abs_tol=1e-9):
            return digits
    return DIGITS
