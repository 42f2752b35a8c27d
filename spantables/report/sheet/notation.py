"""An arranged expression as mathematics: with its symbols, or with their numbers put in."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction as Rational

from spantables.report.page.maths import Brackets, Fraction, Maths, Power, Root, Symbol
from spantables.report.sheet.algebra import Call, Converted, Node, Number, Product, Raised, Sum, Value
from spantables.report.sheet.balance import factor_parts
from spantables.report.sheet.measures import spelled
from spantables.report.wording import Wording

DIGITS = 4
_NAMES = {"minimum": "min", "maximum": "max", "log": "ln", "absolute": "abs"}
_PLAIN = (1e-4, 1e5)  # beyond these, a number takes a power of ten
_ROOTS = {1 / 2: 2, 1 / 3: 3}


def rounded(value: float, digits: int = DIGITS) -> float:
    return float(f"{value:.{digits - 1}e}")


def figure(w: Wording, value: float, digits: int = DIGITS) -> Maths:
    """With that many significant digits, or fewer if they are exact."""
    if not math.isfinite(value) or not value:
        return w.number(value)
    shown = rounded(abs(value), digits)
    power = 0 if _PLAIN[0] <= shown < _PLAIN[1] else 3 * math.floor(math.log10(shown) / 3 + 1e-12)
    is_exact = math.isclose(shown, abs(value), rel_tol=1e-9)
    shown /= 10.0**power
    text = "−" * (value < 0) + (w.decimal_marks(f"{shown:.12g}") if is_exact else w.digits(shown, digits))
    return (text, "×", _ten_to(power)) if power else text


def _ten_to(power: int) -> Power:
    return Power("10", str(power).replace("-", "−"))


def with_unit(number: Maths, unit: str) -> Maths:
    return (number, "" if unit == "°" else " ", spelled(unit)) if unit else number


def textbook(value: float) -> Rational | None:
    """The fraction that a coefficient is known as: 5/384 and 1/8, but not 0.85 or 0.25."""
    if not 0 < value < 10:
        return None
    fraction = Rational(value).limit_denominator(800)
    below = fraction.denominator
    is_known = below == 8 or fraction == 0.5 or (1000 % below != 0 and (below <= 60 or 2304 % below == 0))
    is_known = is_known or (below == 512 and fraction < 1)
    return fraction if is_known and math.isclose(fraction, value, rel_tol=1e-6) else None


def _joined(items: Sequence[Maths], sign: str) -> Maths:
    row = [piece for item in items for piece in (sign, item)][1:]
    return row[0] if len(row) == 1 else tuple(row)


def _starts_with_a_number(maths: Maths) -> bool:
    if isinstance(maths, tuple | Power):
        return _starts_with_a_number(maths[0] if isinstance(maths, tuple) else maths.base)
    return isinstance(maths, str) and maths[:1].isdigit()


class Notation:
    """`show` gives a step's symbol or its number. Units go with symbols, and conversions with numbers."""

    def __init__(self, w: Wording, show: Callable[[int], Maths], *, numbers: bool, digits: int = DIGITS):
        self.w, self.show, self.numbers, self.digits = w, show, numbers, digits

    def of(self, node: Node) -> Maths:
        match node:
            case Value(place):
                return self.show(place)
            case Number(value, unit):
                number = "π" if value == math.pi else figure(self.w, value, self.digits)
                return number if self.numbers or not value else with_unit(number, unit)
            case Sum():
                return self._sum(node)
            case Product():
                return self._product(node)
            case Raised((base,), exponent) if exponent in _ROOTS:
                return Root(self.of(base), _ROOTS[exponent])
            case Raised((base,), exponent):
                fraction = textbook(exponent)
                return Power(self._base(base), str(fraction) if fraction else figure(self.w, exponent, 6))
            case Call((base, exponent), "power"):
                return Power(self._base(base), self.of(exponent))
            case Call((angle,), "radians"):
                return (self._base(angle), "°") if self.numbers else self.of(angle)
            case Call(operands, name):
                return _NAMES.get(name, name), Brackets(_joined([self.of(n) for n in operands], "; "))
            case Converted((inner,), factor) if self.numbers:
                return self._factor(inner), " × ", self._conversion(factor)
        return self.of(node.operands[0])

    def _bare(self, node: Node) -> Node:
        """Without the wrappings that print as nothing."""
        if isinstance(node, Product) and node.powers == (1,):
            return self._bare(node.operands[0])
        return self._bare(node.operands[0]) if isinstance(node, Converted) and not self.numbers else node

    def _factor(self, node: Node) -> Maths:
        maths = self.of(node)
        return Brackets(maths) if isinstance(self._bare(node), Sum) or _is_negative(maths) else maths

    def _base(self, node: Node) -> Maths:
        maths = self.of(node)
        return maths if isinstance(maths, str | Symbol) and not _is_negative(maths) else Brackets(maths)

    def _sum(self, node: Sum) -> Maths:
        row: list[Maths] = []
        for term, sign in zip(node.operands, node.signs, strict=True):
            maths = self.of(term)
            if row and sign > 0 and isinstance(maths, str) and _is_negative(maths):
                maths, sign = maths[1:], -1
            elif (row or sign < 0) and (
                _is_negative(maths) or (sign < 0 and isinstance(self._bare(term), Sum))
            ):
                maths = Brackets(maths)
            row += [" + " if sign > 0 else " − ", maths] if row else [maths] if sign > 0 else ["−", maths]
        return tuple(row)

    def _times(self, factors: Sequence[Maths]) -> Maths:
        row: list[Maths] = []
        for factor in factors:
            bracketed = isinstance(factor, Brackets) and row and isinstance(row[-1], Fraction)
            crossed = _starts_with_a_number(factor) or (self.numbers and not bracketed)
            row += [" × " if crossed else " ", factor] if row else [factor]
        return "1" if not row else row[0] if len(row) == 1 else tuple(row)

    def _side(self, nodes: Sequence[Node]) -> Maths:
        """Above or below a bar, where a lone sum needs no brackets."""
        return self.of(nodes[0]) if len(nodes) == 1 else self._times([self._factor(node) for node in nodes])

    def _product(self, node: Product) -> Maths:
        above, below = (
            [n for n, power in zip(node.operands, node.powers, strict=True) if power == side]
            for side in (1, -1)
        )
        above.sort(key=lambda factor: not isinstance(factor, Number))
        leading: list[Maths] = []
        if above and isinstance(above[0], Number) and (known := textbook(above[0].value)):
            del above[0]
            if known.numerator == 1:
                below.insert(0, Number(known.denominator))
            else:
                leading = [Fraction(str(known.numerator), str(known.denominator))]
        below.sort(key=lambda factor: not isinstance(factor, Number))
        if not below:
            if len(above) == 1 and not leading:
                return self.of(above[0])
            return self._times([*leading, *map(self._factor, above)])
        tall = [factor for factor in above if _has_a_bar(factor)]
        above = [factor for factor in above if not _has_a_bar(factor)]
        bar = Fraction(self._side(above), self._side(below))
        return self._times([*leading, bar, *map(self._factor, tall)])

    def _conversion(self, factor: float) -> Maths:
        if (parts := factor_parts(factor)) is None:
            return figure(self.w, factor, self.digits + 1)
        thousands, twelves = parts
        if not twelves:
            return _ten_to(3 * thousands)
        above, below = (
            self._times(
                [str(12**t) for t in [side * twelves] if t > 0]
                + ["1000" if k == 1 else _ten_to(3 * k) for k in [side * thousands] if k > 0]
            )
            for side in (1, -1)
        )
        return above if below == "1" else Fraction(above, below)


def _is_negative(maths: Maths) -> bool:
    if isinstance(maths, tuple | Fraction):
        return _is_negative(maths[0] if isinstance(maths, tuple) else maths.above)
    return isinstance(maths, str) and maths[:1] == "−"


def _has_a_bar(node: Node) -> bool:
    if isinstance(node, Product):
        known = any(isinstance(factor, Number) and textbook(factor.value) for factor in node.operands)
        if known or -1 in node.powers:
            return True
    return any(map(_has_a_bar, getattr(node, "operands", ())))
