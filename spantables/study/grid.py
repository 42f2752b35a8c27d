"""From the [grid] that a user wrote to every input's value or values."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from math import prod
from typing import Any, NamedTuple

from spantables.codes.editions import EDITIONS
from spantables.codes.occupancy import Shares
from spantables.inputs import Input, Values, inputs_of, of_subjects
from spantables.inputs.kinds import Names, expanded, read_values
from spantables.inputs.needs import Setup
from spantables.messages import Key, Message
from spantables.products.deck import Deck
from spantables.products.truss import Truss
from spantables.products.values.bond import METHOD_KEYS
from spantables.study import thicknesses
from spantables.study.conflicts import conflicts
from spantables.study.unknown_keys import unknown
from spantables.values import us_input

DEPTH_KEYS = ("depth_mm", "topping_mm")
MOST_CELLS = 500_000_000
MOST_AXES = 24
_USUAL_SPANS = {"from": 2.0, "to": 5.0, "step": 0.2}


@dataclass(frozen=True)
class Context:
    """All that a [grid] is read against. `product` is None if it could not be read."""

    code: str
    system: str
    product: Any
    trusses: Mapping[str, Truss]
    # Adds the values of the study's basis to those that its author wrote.
    with_basis: Callable[["Written"], "Written"] | None = None
    placed: frozenset[str] = frozenset()  # the kinds of its listed loads, and "opening"

    @property
    def inputs(self) -> dict[str, Input]:
        inputs = dict(inputs_of(self.code, self.system))
        if "truss" in inputs:
            inputs["truss"] = replace(inputs["truss"], kind=Names(tuple(self.trusses)))
        return inputs

    def setup(self, grid: Mapping[str, Any], given: Mapping[str, Any]) -> Setup:
        return Setup(Values(grid), self.product.plain(), self.code, self.system, given, self.placed)


class Written(NamedTuple):
    """What a user wrote, under SI keys and in SI units, and the keys that were typed otherwise."""

    given: Mapping[str, Any]
    spelling: us_input.Spelling

    def changed(self, table: Mapping[str, Any], context: Context) -> tuple["Written", list[Message]]:
        """With that table's values in place of these, and a message for each that cannot be converted."""
        inputs = context.inputs
        typed, problems = us_input.spelling(table, inputs)
        changes = {us_input.si_key(key, inputs): value for key, value in table.items()}
        for name, (key, unit) in typed.items():
            try:
                changes[name] = us_input.in_si(expanded(table[key]), unit)
            except ValueError:
                changes[name] = table[key]  # a faulty range, which reading refuses in any unit
        if "thickness_mm" in inputs and context.product is not None:
            problems += thicknesses.convert(changes, typed, context.product)
        spelling = {name: key for name, key in self.spelling.items() if name not in changes} | typed
        return Written(merged(self.given, changes), spelling), [problem.under("grid") for problem in problems]


def merged(grid: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The grid with the changes. A new depth replaces the topping, and the other way round."""
    replaced = DEPTH_KEYS if any(key in changes for key in DEPTH_KEYS) else ()
    return {**{key: value for key, value in grid.items() if key not in replaced}, **changes}


def listed(value: Any) -> tuple[Any, ...]:
    return value if isinstance(value, tuple) else (value,)


def read_grid(written: Written, context: Context) -> tuple[dict[str, Any], list[Message]]:
    """The values, defaults included, and a message for each fault."""
    inputs, (given, spelling) = context.inputs, context.with_basis(written) if context.with_basis else written
    values, problems = {}, []
    for name, value in {"span_m": _USUAL_SPANS, **_product_defaults(context, given), **given}.items():
        try:
            if name not in inputs:
                raise ValueError(unknown(str(name), context.code, context.system))
            values[name] = read_values(inputs[name].kind, value)
        except ValueError as error:
            typed = spelling.get(name)
            problem = us_input.explained(error, typed).at(Key(f"grid.{str(name)[:60]}"))
            problems.append(problem.in_us_units({name: typed.key}, {}) if typed else problem)
    together = [*_missing(given, inputs), *_too_large(values)]
    if context.product is not None:
        together += conflicts({name: listed(value) for name, value in values.items()}, given, context.product)
    complete = _defaults(context, values) | values
    grid = {name: complete[name] for name in inputs if name in complete}
    if context.product is not None and not problems and not together:
        together = of_subjects("conflicts", context.setup(grid, given))
    return grid, [*problems, *(us_input.as_typed(problem, spelling) for problem in together)]


def _defaults(context: Context, values: Mapping[str, Any]) -> dict[str, Any]:
    defaults = {name: item.default for name, item in context.inputs.items() if item.default is not None}
    if "concrete_density_kg_m3" in values:
        defaults.pop("concrete_kn_m3", None)
    if (use := values.get("occupancy")) is not None:
        # Where the use is a dimension, so are its factors, and `sweep.cells` looks them up.
        defaults = {name: value for name, value in defaults.items() if name not in Shares._fields}
        if isinstance(use, str):
            defaults |= EDITIONS[context.code].occupancies[use]._asdict()
    return defaults


def _product_defaults(context: Context, given: Mapping[str, Any]) -> dict[str, Any]:
    product, inputs, choices = context.product, context.inputs, {}
    if product is not None and "thickness_mm" in inputs:
        choices["thickness_mm"] = [sheet.thickness_mm for sheet in product.sheet]
    if isinstance(product, Deck) and isinstance(kind := inputs["method"].kind, Names):
        in_grid = [method for method, keys in METHOD_KEYS.items() if given.keys() & set(keys)]
        with_data = (
            *product.methods(),
            *in_grid,
            *(["prequalified"] if "slab_moment_knm_m" in given else []),
        )
        choices["method"] = [method for method in kind.options if method in with_data] or [kind.options[0]]
    return {name: values if len(values) > 1 else values[0] for name, values in choices.items()}


def _missing(given: Mapping[str, Any], inputs: Mapping[str, Input]) -> Iterator[Message]:
    for name, item in inputs.items():
        if item.required and name not in given:
            yield Message("is missing; add it", "não foi informado; acrescente-o").at(Key(f"grid.{name}"))
    if all(key in given for key in DEPTH_KEYS):
        yield Message(
            "give either {key:depth_mm} or {key:topping_mm}, and not both",
            "informe {key:depth_mm} ou {key:topping_mm}, e não os dois",
        ).at(Key("grid.depth_mm"))
    elif not any(key in given for key in DEPTH_KEYS):
        yield (
            Message(
                "is missing; give either {key:depth_mm} or {key:topping_mm}, as in {key:depth_mm} = 140",
                "não foi informado; informe {key:depth_mm} ou {key:topping_mm}, como em {key:depth_mm} = 140",
            )
            .on_page(
                "is missing; give either {key:depth_mm} or {key:topping_mm}",
                "não foi informado; informe {key:depth_mm} ou {key:topping_mm}",
            )
            .at(Key("grid.depth_mm"))
        )


def _too_large(values: Mapping[str, Any]) -> Iterator[Message]:
    sizes = {name: len(value) for name, value in values.items() if isinstance(value, tuple)}
    if prod(sizes.values()) > MOST_CELLS or len(sizes) > MOST_AXES:
        longest = max(sizes, key=sizes.__getitem__)
        yield Message(
            "{cells} cells in {count} lists is over the limit of {limit} cells in {axes}; narrow the "
            "study, starting with {longest} ({size} values)",
            "{cells} células em {count} listas excedem o limite de {limit} células em {axes}; reduza o "
            "estudo, começando por {longest} ({size} valores)",
            cells=prod(sizes.values()),
            count=len(sizes),
            limit=MOST_CELLS,
            axes=MOST_AXES,
            longest=Key(longest),
            size=sizes[longest],
        ).at(Key("grid"))
