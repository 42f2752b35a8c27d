"""The glossary: the terms of the field, the limit states, and the inputs from their declarations."""

# ruff: noqa: E501 (it holds rows of tables)
from collections.abc import Iterable

from spantables.inputs import INPUTS, TOPICS
from spantables.inputs.words import words
from spantables.report.wording import topic

_HEAD = """# Glossary

`make docs` writes this page. A symbol is the one that the calculation sheet prints. A key is the name in a study, a
product file or a result. The [study reference](study-reference.md) has each input's meaning, range and default.
"""
# Term, symbol, key, Portuguese, meaning.
_FIELD = """
Composite slab |  | deck | Laje mista | A slab whose steel deck is both its formwork and its tension steel
Deck |  | [deck] | Fôrma de aço, steel deck | The profiled steel product. It has one sheet for each thickness
Sheet |  | [[deck.sheet]] | Chapa | One thickness of a deck or a U form
Crest, web, trough |  |  | Mesa superior, alma, mesa inferior | The top flange, the sides and the bottom flange of a deck
Embossments |  |  | Mossas | The indentations that key the concrete to the deck
Stiffener |  |  | Enrijecedor | A fold along a flange or a web
Re-entrant, dovetail |  |  | Reentrante, rabo de andorinha | A concrete rib that is wider at its bottom than at its top
Soffit |  |  | Face inferior | The underside of the slab
Ribbed slab |  |  | Laje nervurada | A slab of concrete ribs between filler blocks, under a topping
Lattice truss |  | [[truss]] | Armação treliçada | A top wire and two bottom wires, welded to diagonals
U form |  | [form] | Fôrma em U | The steel channel in which a trussed rib is cast
Joist |  | [joist] | Vigota treliçada | A lattice truss with a precast concrete base
Casting |  |  | Concretagem, fase de construção | The stage in which the sheet or the joist alone carries the fresh concrete
After curing |  |  | Após a cura | The stage in which the hardened slab carries the loads
Prop, shore |  | props | Escora | A temporary line of support in casting
Unshored span |  | unshored_span_m | Vão máximo sem escoras | The maximum span that can be cast without props
Single, double, triple span |  | arrangement | Vão simples, duplo, triplo | A sheet that covers one, two or three spans in casting
Ponding |  |  | Empoçamento | The extra concrete that fills the deflection of the sheet
Superimposed load | q | load_kn_m2 | Sobrecarga | The tabulated load. It is characteristic and variable, and acts in addition to the self-weight and the finishes
Self-weight |  | self_weight_kn_m2 | Peso próprio | The weight of the slab without finishes
Sagging, hogging |  |  | Momento positivo, momento negativo | A moment with tension at the bottom, or at the top
Shear bond |  | shear_bond | Cisalhamento longitudinal | The transfer of force between the deck and the concrete
Shear span | L_s | shear_span_mm | Vão de cisalhamento | The length from a support over which the bond force builds up
Partial connection |  | psc | Interação parcial | The method in which the bond stress limits the force in the concrete
Web crippling |  | form_crippling | Esmagamento da alma | The local failure of a web over a support
Characteristic, design value |  |  | Valor característico, valor de cálculo | A value before, or after, its partial factor is applied
Governing limit state |  | governing | Estado-limite determinante | The check that gives the minimum load
Utilisation |  | utilisation | Utilização | The demand divided by the resistance
"""
_PROGRAM = """
Study |  |  | Estudo | A file with a standard, a product and the inputs
Cell |  |  | Célula | One slab of a study, with one value of each input
Basis |  | basis | Base, critérios | A maker's or a country's practice, as a file of input values
Departure |  | departures | Desvio da norma | An input that differs from the standard's default
Back-fit |  |  | Retroajuste | A value that was fitted to a published table, and is not a test result
Stand-in |  | stand_in | Seção aproximada | A section that is not the maker's own drawing
Choice, assumption |  |  | Escolha, hipótese | The optimiser picks one value of a choice, and satisfies every value of an assumption
"""
_COLUMNS = ("Term", "Symbol", "Key", "Português", "Meaning")


def _rows(text: str) -> list[tuple[str, ...]]:
    return [tuple(cell.strip() for cell in line.split("|")) for line in text.strip().splitlines()]


def _table(title: str, rows: Iterable[tuple[str, ...]]) -> str:
    cells = [
        (term, *(f"`{code}`" * bool(code) for code in (symbol, key)), *rest)
        for term, symbol, key, *rest in rows
    ]
    lines = [f"| {' | '.join(row)} |" for row in (_COLUMNS[: len(cells[0])], *cells)]
    return "\n".join([f"## {title}\n", lines[0], "|---" * len(cells[0]) + "|", *lines[1:], ""])


def glossary() -> str:
    names = words()["inputs"]
    states = ((en.capitalize(), "", key, pt.capitalize()) for key, (en, pt) in topic("states").items())
    tables = [
        _table("Terms of the field", _rows(_FIELD)),
        _table("Terms of the program", _rows(_PROGRAM)),
        _table("Limit states", states),
    ]
    for name in TOPICS:
        rows = [
            (names[key][0], item.symbol, key, names[key][1])
            for key, item in INPUTS.items()
            if item.topic == name
        ]
        tables.append(_table(f"Inputs: {topic('topics')[name][0].lower()}", rows))
    return "\n".join([_HEAD, *tables])
