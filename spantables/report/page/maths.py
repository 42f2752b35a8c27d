"""Mathematics as it is set on the page. A plain string is a number, a sign or a word."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Symbol:
    """`M_Rd` is M with the subscript Rd."""

    name: str

    @property
    def parts(self) -> tuple[str, str]:
        base, _, subscript = self.name.partition("_")
        return base, subscript.replace("_", ",")


@dataclass(frozen=True)
class Fraction:
    above: "Maths"
    below: "Maths"


@dataclass(frozen=True)
class Power:
    base: "Maths"
    exponent: "Maths"


@dataclass(frozen=True)
class Root:
    body: "Maths"
    index: int = 2


@dataclass(frozen=True)
class Brackets:
    body: "Maths"


Maths = str | Symbol | Fraction | Power | Root | Brackets | tuple["Maths", ...]
_RAISED = {"2": "²", "3": "³", "4": "⁴"}


def on_one_line(maths: Maths) -> str:
    """As it is typed into a calculator."""
    match maths:
        case Symbol(name):
            return name
        case Fraction(above, below):
            is_product = isinstance(above, tuple) and not {" + ", " − ", "−"} & set(above)
            return f"{on_one_line(above) if is_product else _grouped(above)}/{_grouped(below)}"
        case Power(base, exponent):
            return on_one_line(base) + _RAISED.get(on_one_line(exponent), f"^{_grouped(exponent)}")
        case Root(body, index):
            return f"{'√' if index == 2 else '∛'}({on_one_line(body)})"
        case Brackets(body):
            return f"({on_one_line(body)})"
        case tuple():
            return "".join(_among(maths, place) for place in range(len(maths)))
    return maths


def _among(row: tuple[Maths, ...], place: int) -> str:
    """A fraction with a factor after it needs brackets that the page does not."""
    text = on_one_line(row[place])
    multiplies = row[place + 1 : place + 2] in ((" ",), (" × ",))
    return f"({text})" if isinstance(row[place], Fraction) and multiplies else text


def _grouped(maths: Maths) -> str:
    text = on_one_line(maths)
    compound = isinstance(maths, tuple | Fraction) or (isinstance(maths, str) and "/" in maths)
    return f"({text})" if compound else text
