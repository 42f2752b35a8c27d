"""The slab that a sensitivity study starts from, and the range of each input that it varies."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from spantables.design.candidates import assumptions, choices, has_data, measures
from spantables.design.cells import Axes, combinations, count
from spantables.design.depth import depth_key
from spantables.errors import InputError
from spantables.inputs import INPUTS, keys_with
from spantables.inputs.kinds import Names, Numbers
from spantables.mechanics.arrays import Array, spread
from spantables.messages import Flag, Key, Message
from spantables.products.deck import Deck
from spantables.products.deck_section import DeckSection
from spantables.products.form import Form
from spantables.products.values.bond import K_KEYS, M_KEYS
from spantables.slabs import notes
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.sweep.cells import assess, crossed
from spantables.values.names import nearest
from spantables.values.quantities import Quantity

_MOST_SIZES = 5


@dataclass(frozen=True)
class Factor:
    """An input that is uniform between `low` and `high`, or else takes each of `steps` equally often.

    The numbers of an input with `names` are places among those.
    """

    name: str
    base: float
    low: float
    high: float
    steps: tuple[float, ...] = ()
    names: tuple[str, ...] = ()

    def values(self, numbers: Array) -> Array:
        """As the study takes them."""
        return np.array(self.names)[np.asarray(numbers, int)] if self.names else np.asarray(numbers)

    def at(self, share: Array) -> Array:
        """The value that this share of the samples, from 0 to 1, lies below."""
        if not self.steps:
            return self.low + share * (self.high - self.low)
        return np.array(self.steps)[np.minimum(share * len(self.steps), len(self.steps) - 1).astype(int)]


def _is_stepped(study: Study, name: str) -> bool:
    """A sheet has its own data, a count is whole, and nothing lies between "off" and an option's range."""
    kind = study.inputs[name].kind
    if name == "thickness_mm" or not isinstance(kind, Quantity):
        return True
    return kind.whole or (kind.zero_is_off and 0 in listed(study.grid.get(name, ())))


def _is_size_of_a_form(study: Study, name: str) -> bool:
    """Each shape of a form is solved by finite strips, so only a few are tried."""
    return study.is_ribbed and bool(study.inputs[name].profile_place)


def _is_choice_of_names(study: Study, name: str) -> bool:
    return isinstance(study.inputs[name].kind, Names) and study.inputs[name].role == "choice"


def _sheets_with_data(study: Study, thicknesses: Sequence[float]) -> tuple[float, ...]:
    """Those that have data for one of the study's methods; all of them if none has."""
    axes = {"method": study.axes["method"]} if "method" in study.axes else {}
    axes |= {"thickness_mm": tuple(thicknesses)}
    known = np.broadcast_to(has_data(assess(study, crossed(axes))), tuple(map(len, axes.values())))
    by_sheet = known.reshape(-1, len(thicknesses)).any(axis=0)
    return tuple(np.array(thicknesses)[by_sheet].tolist()) or tuple(thicknesses)


def middle(study: Study) -> dict[str, Any]:
    """The middle of each list of numbers, a truss and steel that suit it, and the harshest other names.

    A product keeps its own sizes where they are within the lists.
    """
    values = {}
    for name, options in study.axes.items():
        if name == "thickness_mm":
            options = _sheets_with_data(study, options)
        if isinstance(study.inputs[name].kind, Names):
            values[name] = options[0]
        elif _is_stepped(study, name):
            values[name] = options[(len(options) - 1) // 2]
        else:
            values[name] = round((options[0] + options[-1]) / 2, 9)
    for name in () if study.is_family else values.keys() & keys_with("profile_place"):
        own = float(_own_size(study, name))
        values[name] = own if study.axes[name][0] <= own <= study.axes[name][-1] else values[name]
    values |= _first_with_a_load(study, values)
    values |= _harshest(study, values)
    return values | ({"span_m": _span_with_a_load(study, values)} if "span_m" in values else {})


def _span_with_a_load(study: Study, slab: dict[str, Any]) -> float:
    """The middle of a table's spans may be beyond this slab: then the longest shorter one that is not."""
    spans = np.array(
        [slab["span_m"], *(span for span in study.axes["span_m"][::-1] if span < slab["span_m"])]
    )
    if len(spans) == 1:
        return slab["span_m"]
    return spans[np.argmax(np.isfinite(assess(study, slab | {"span_m": spans}).load))].item()


def _named(study: Study, axes: Axes) -> tuple[int, dict[str, Array]]:
    """How many combinations the lists of names among these make, and their values."""
    axes = {name: options for name, options in axes.items() if isinstance(study.inputs[name].kind, Names)}
    return count(axes), combinations(axes, np.arange(count(axes)))


def _first_with_a_load(study: Study, slab: dict[str, Any]) -> dict[str, str]:
    size, cases = _named(study, choices(study))
    first = np.argmax(np.broadcast_to(np.isfinite(assess(study, slab | cases).load), size)) if cases else 0
    return {name: options[first].item() for name, options in cases.items()}


def _harshest(study: Study, slab: dict[str, Any]) -> dict[str, str]:
    """The methods and rules that leave this slab the least load, and then the shortest unshored span."""
    size, cases = _named(study, assumptions(study))
    if not cases:
        return {}
    found = measures(study, assess(study, slab | cases))
    keys = [np.broadcast_to(key, size) for key in (-found["span_ratio"], found["load"])]
    return {name: options[np.lexsort(keys)[0]].item() for name, options in cases.items()}


def _own_size(study: Study, name: str) -> Array:
    """NaN unless the product is drawn, since only a drawing can be resized."""
    product, size = study.product, INPUTS[name].drawn_as
    if isinstance(product, Form) and size and product.centreline(listed(study.grid["thickness_mm"])[0]):
        return getattr(product, f"{size}_mm")
    if isinstance(product, Deck) and size and product.profile_mm:
        return getattr(DeckSection(product, {"thickness_mm": listed(study.grid["thickness_mm"])[0]}), size)
    return np.nan


def lacks_a_drawing(study: Study) -> bool:
    """Whether its system has sizes that this product cannot vary."""
    sizes = [name for name in keys_with("profile_place") if name in study.inputs]
    return bool(sizes) and not study.is_family and all(np.isnan(_own_size(study, name)) for name in sizes)


def product_value(base: Study, name: str, thickness: Array) -> Array:
    """The product's own value of an input that the study leaves out; NaN if it has none."""
    if name == "fy_mpa":
        return getattr(base.product, "fy_mpa", np.nan)
    if INPUTS[name].profile_place:
        return _own_size(base, name)
    if not isinstance(base.product, Deck):
        return np.nan
    section = DeckSection(base.product, {**base.grid, "thickness_mm": thickness})
    if (item := INPUTS[name]).drawn_as:
        return getattr(section, item.drawn_as)
    if not hasattr(base.product.sheet[0], name):
        return np.nan
    if any(name in keys and base.grid.keys() & set(keys) - {name} for keys in (M_KEYS, K_KEYS)):
        return np.nan  # the study replaces this term with another form
    return section.bond(name) if item.method else section.declared(name)


def _base_value(base: Study, name: str) -> float:
    if name not in base.inputs:
        return np.nan
    return float(
        base.grid[name] if name in base.grid else product_value(base, name, base.grid.get("thickness_mm"))
    )


def usual_inputs(study: Study, base: Study) -> list[str]:
    """The study's lists, but for its methods and rules, and the inputs that matter to most slabs."""
    lists = [
        name
        for name, values in study.axes.items()
        if len(values) > 1 and (_is_choice_of_names(study, name) or not isinstance(values[0], str))
    ]
    if "thickness_mm" in lists and len(_sheets_with_data(base, study.axes["thickness_mm"])) < 2:
        lists.remove("thickness_mm")
    in_use = ("", base.grid.get("method"))
    usual = (
        depth_key(base),
        # A drawn deck's bond and its declared values hold for its own size alone.
        *(keys_with("multiples_tried") if base.is_family or base.is_ribbed else ()),
        *(name for name in keys_with("sensitivity_place") if INPUTS[name].method in in_use),
    )
    return list(dict.fromkeys([*lists, *(name for name in usual if abs(_base_value(base, name)) > 0)]))


def _other_names(base: Study, name: str) -> list[str]:
    """The options with which this slab can be built. Of trusses, those no more than one size taller."""
    kind = base.inputs[name].kind
    assert isinstance(kind, Names)
    options = list(kind.options)
    if name == "truss":
        own = base.trusses[base.grid[name]].height_mm
        heights = {name: truss.height_mm for name, truss in base.trusses.items()}
        tallest = min((height for height in heights.values() if height > own), default=own)
        options = [name for name, height in heights.items() if own <= height <= tallest]
    fails = notes.any_of(assess(base, {name: np.array(options)}).notes, notes.UNBUILDABLE)
    pairs = zip(options, np.broadcast_to(fails, len(options)), strict=True)
    return [option for option, failed in pairs if not failed or option == base.grid[name]]


def _of_names(study: Study, base: Study, name: str) -> Factor | None:
    names = study.axes[name] if len(study.axes.get(name, ())) > 1 else tuple(_other_names(base, name))
    if len(names) < 2:
        return None
    return Factor(name, names.index(base.grid[name]), 0, len(names) - 1, tuple(range(len(names))), names)


def factor(study: Study, base: Study, name: str, share: float, *, where: str) -> Factor:
    """Over the study's list, or else by that share to each side of its value, within its limits."""

    def refusal(problem: Message) -> InputError:
        return InputError(problem.at(Flag(where), str(name)[:60]))

    if name in base.grid and _is_choice_of_names(study, name):
        if found := _of_names(study, base, name):
            return found
        raise refusal(
            Message(
                "no other option fits this slab; list those to compare in the study",
                "nenhuma outra opção serve para esta laje; liste no estudo as que deseja comparar",
            )
        )
    numeric = [key for key, item in study.inputs.items() if not isinstance(item.kind, Names)]
    if name not in numeric:
        if name in study.inputs:
            raise refusal(
                Message(
                    "is a method or a rule, and no choice of slab; run once for each, with {flag:--set}",
                    "é um método ou uma regra, e não uma escolha de laje; execute uma vez para cada opção, "
                    "com {flag:--set}",
                )
            )
        raise refusal(
            Message(
                "is no input of this study; {guess}see the study reference",
                "não é um dado deste estudo; {guess}consulte a referência do estudo",
                guess=nearest(str(name), list(study.inputs)),
            )
        )
    if name in ("depth_mm", "topping_mm") and name not in base.grid:
        raise refusal(
            Message(
                "the study gives {depth_key}; vary that",
                "o estudo informa {depth_key}; varie esse dado",
                depth_key=Key(depth_key(base)),
            )
        )
    value, kind, options = _base_value(base, name), study.inputs[name].kind, study.axes.get(name, ())
    # Giving a density also sets the weight, so the default density cannot stand for it.
    if np.isnan(value) or (name == "concrete_density_kg_m3" and name not in study.given):
        raise refusal(
            Message(
                "neither the study nor the product gives it; add it, as in {flag:--set} {name}=VALUE",
                "nem o estudo nem o produto o informam; acrescente-o, como em {flag:--set} {name}=VALOR",
                name=name,
            )
        )
    ask_for_list = Message(
        'give its range as a list, as in {flag:--set} "{name}=[LOW, HIGH]"',
        'informe a sua faixa como lista, como em {flag:--set} "{name}=[MENOR, MAIOR]"',
        name=name,
    )
    if _is_stepped(study, name):
        steps = options if len(options) > 1 else _neighbours(base, name, value)
        steps = _sheets_with_data(base, steps) if name == "thickness_mm" else steps
        if len(steps) < 2:
            raise refusal(
                Message("only one sheet has the data", "só uma chapa tem os dados")
                if name == "thickness_mm"
                else ask_for_list
            )
        base.with_values(**{name: list(steps)})  # refuses steps that conflict with the rest of the study
        return Factor(name, value, steps[0], steps[-1], tuple(steps))
    if value == 0 and len(options) < 2:
        raise refusal(
            Message(
                "is zero, so a percentage gives it no range; {ask_for_list}",
                "é zero, de modo que uma porcentagem não lhe dá faixa; {ask_for_list}",
                ask_for_list=ask_for_list,
            )
        )
    assert isinstance(kind, Quantity)
    low, high = value - share * abs(value), value + share * abs(value)
    low, high = min(max(low, kind.low), value), max(min(high, kind.high), value)
    values = options if len(options) > 1 else (round(low, 9), round(high, 9))
    if _is_size_of_a_form(study, name):
        return Factor(
            name, value, values[0], values[-1], tuple(sorted({value, *spread(values, _MOST_SIZES)}))
        )
    return Factor(name, value, *((options[0], options[-1]) if len(options) > 1 else (low, high)))


def _neighbours(base: Study, name: str, value: float) -> tuple[float, ...]:
    kind = base.inputs[name].kind
    if name == "thickness_mm":
        every = sorted({value, *(sheet.thickness_mm for sheet in getattr(base.product, "sheet", ()))})
    elif isinstance(kind, Numbers):
        every = list(kind.options)
    elif isinstance(kind, Quantity) and kind.whole:
        every = list(range(int(kind.low), int(kind.high) + 1))
    else:
        return (value,)
    place = every.index(value)
    return tuple(every[max(place - 1, 0) : place + 2])
