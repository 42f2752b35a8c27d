"""A step's expression, arranged as it is written by hand: sums of products, each over one fraction bar."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from spantables.mechanics.arrays import Array


class Value(NamedTuple):
    """An earlier step."""

    place: int


class Number(NamedTuple):
    value: float
    unit: str = ""


class Sum(NamedTuple):
    operands: tuple["Node", ...]
    signs: tuple[int, ...]


class Product(NamedTuple):
    """Each operand has a power of 1 or −1."""

    operands: tuple["Node", ...]
    powers: tuple[int, ...]


class Raised(NamedTuple):
    operands: tuple["Node"]
    exponent: float


class Call(NamedTuple):
    operands: tuple["Node", ...]
    name: str


class Converted(NamedTuple):
    """Multiplied by a factor that changes only its unit, and so stands among the numbers alone."""

    operands: tuple["Node"]
    factor: float


Node = Value | Number | Sum | Product | Raised | Call | Converted
CHOICES = ("minimum", "maximum")
_PI = Number(math.pi)
_WITH_PI = [
    (math.pi**2, Raised((_PI,), 2)),
    *((math.pi / below, Product((_PI, Number(below)), (1, -1))) for below in (2.0, 4.0, 32.0, 64.0)),
]
_GUARD = 1e-6  # a lower bound up to this only keeps a positive value positive
_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "minimum": min,
    "maximum": max,
    "absolute": abs,
    "power": math.pow,
    "arctan": math.atan,
    **{name: getattr(math, name) for name in ("log", "exp", "sin", "cos", "tan", "radians")},
}


def arranged(expression: Any, value_of: Callable[[int], float]) -> Node:
    """From the data of `mechanics.working`."""
    if not isinstance(expression, list):
        with_pi: list[Any] = [known for value, known in _WITH_PI if math.isclose(expression, value)]
        return with_pi[0] if with_pi else Number(expression)
    operation, *rest = expression
    if operation == "step":
        return Value(rest[0])
    operands = [arranged(operand, value_of) for operand in rest]
    match operation, operands:
        case "add" | "subtract", _:
            return _factored(_sum(operands, (1, 1 if operation == "add" else -1)))
        case "negative", _:
            return _sum(operands, (-1,))
        case "multiply" | "divide", _:
            return _product(operands, (1, 1 if operation == "multiply" else -1))
        case "sqrt" | "cbrt", [base]:
            return Raised((base,), _ROOTS[operation])
        case "power", [Raised((Value() as base,), inner), Number(outer)] if inner >= 1:
            return Raised((base,), inner * outer)
        case "power", [base, Number(exponent)]:
            return base if exponent == 1 else Raised((base,), exponent)
        case "maximum", [_, _] if len(kept := [n for n in operands if evaluated(n, value_of) > _GUARD]) == 1:
            return kept[0]
        case "minimum" | "maximum", _:
            nested = (n.operands if isinstance(n, Call) and n.name == operation else (n,) for n in operands)
            distinct = tuple({repr(node): node for group in nested for node in group}.values())
            return _factored(Call(distinct, operation)) if len(distinct) > 1 else distinct[0]
    return Call(tuple(operands), operation)


def _sum(operands: list[Node], signs: tuple[int, ...]) -> Sum:
    terms: list[tuple[Node, int]] = []
    for node, sign in zip(operands, signs, strict=True):
        if isinstance(node, Sum) and (sign > 0 or len(node.operands) == 1):
            terms += zip(node.operands, (sign * own for own in node.signs), strict=True)
        else:
            terms.append((node, sign))
    return Sum(*zip(*(_unsigned(*term) for term in terms), strict=True))


def _coefficient(node: Node) -> tuple[float, Node] | None:
    """A product's first number above the bar, and the product without it."""
    if not isinstance(node, Product) or len(node.operands) < 2:
        return None
    factors = list(zip(node.operands, node.powers, strict=True))
    for place, (factor, power) in enumerate(factors):
        if isinstance(factor, Number) and power == 1 and factor != _PI:
            rest, powers = zip(*factors[:place], *factors[place + 1 :], strict=True)
            return factor.value, rest[0] if powers == (1,) else Product(rest, powers)
    return None


def _unsigned(term: Node, sign: int) -> tuple[Node, int]:
    """A negative coefficient gives its sign to the sum."""
    if (found := _coefficient(term)) and found[0] < 0:
        return _product([Number(-found[0]), found[1]], (1, 1)), -sign
    return term, sign


def _factored(node: Sum | Call) -> Node:
    """A coefficient that every term has goes before the brackets."""
    terms = [found for term in node.operands if (found := _coefficient(term))]
    if len(terms) < len(node.operands) or terms[0][0] < 0:
        return node
    if not all(math.isclose(value, terms[0][0]) for value, _ in terms):
        return node
    rest = [term for _, term in terms]
    inside = _sum(rest, node.signs) if isinstance(node, Sum) else Call(tuple(rest), node.name)
    return Product((Number(terms[0][0]), inside), (1, 1))


def _product(operands: list[Node], powers: tuple[int, ...]) -> Node:
    """A value that comes several times gets one exponent."""
    factors: list[tuple[Node, int]] = []
    for node, power in zip(operands, powers, strict=True):
        own = zip(node.operands, node.powers, strict=True) if isinstance(node, Product) else [(node, 1)]
        factors += [(factor, power * inner) for factor, inner in own]
    if any(isinstance(node, Number) and not node.value and power > 0 for node, power in factors):
        return Number(0.0)
    factors = [(node, power) for node, power in factors if node != Number(1.0)]
    exponents: dict[Any, tuple[Node, float]] = {}
    for place, (node, power) in enumerate(factors):
        whole = isinstance(node, Raised) and isinstance(node.operands[0], Value) and node.exponent >= 1
        base, exponent = (node.operands[0], node.exponent) if whole else (node, 1)  # type: ignore[union-attr]
        key = base if isinstance(base, Value) else place
        exponents[key] = base, exponents.get(key, (base, 0))[1] + power * exponent
    merged = [
        (b if abs(e) == 1 else Raised((b,), abs(e)), 1 if e > 0 else -1) for b, e in exponents.values() if e
    ]
    return Product(tuple(b for b, _ in merged), tuple(e for _, e in merged)) if merged else Number(1.0)


def within(node: Node) -> Iterator[Node]:
    """The node and all that it holds."""
    yield node
    for operand in getattr(node, "operands", ()):
        yield from within(operand)


def evaluated(node: Node, value_of: Callable[[int], float]) -> Array:
    """NaN where a calculator would show an error."""
    if isinstance(node, Value | Number):
        return value_of(node.place) if isinstance(node, Value) else node.value
    values = [evaluated(operand, value_of) for operand in node.operands]
    try:
        match node:
            case Sum(_, signs):
                return sum(sign * value for sign, value in zip(signs, values, strict=True))
            case Product(_, powers):
                return math.prod(value**power for value, power in zip(values, powers, strict=True))
            case Raised(_, exponent):
                return math.pow(values[0], exponent)
            case Converted(_, factor):
                return values[0] * factor
        return _FUNCTIONS[node.name](*values)
    except (ArithmeticError, ValueError):
        return math.nan
