"""The published cells that a study can answer, as columns of its inputs."""

import warnings
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spantables.errors import InputError, SpantablesWarning
from spantables.inputs.kinds import Names
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array
from spantables.messages import Amount, Key, Listed, Message, Setting, message_of
from spantables.published.headings import (
    ARRANGEMENT,
    LOAD,
    PRODUCT,
    SPAN,
    TRUSS_SIZES,
    UNSHORED,
    arrangement_named,
)
from spantables.published.table import (
    Entry,
    Published,
    are_capacities,
    thicknesses,
    unused_columns,
    without_repeats,
)
from spantables.published.titles import SAME_SHEET
from spantables.reading.text import excerpt, refuse
from spantables.study.grid import DEPTH_KEYS, listed
from spantables.study.model import Study
from spantables.values import units
from spantables.values.names import folded

OF_THE_STUDY = -1  # the arrangement of a cell that names none
_SHEET = "thickness_mm"
_MOST_DESCRIBED = 100_000  # cells


@dataclass(frozen=True)
class Cells:
    """`study` lists the table's values. The arrays have an item for each cell."""

    study: Study
    inputs: dict[str, Array]
    quantity: Array
    arrangement: Array  # an index into beams.ARRANGEMENTS, or OF_THE_STUDY
    published: Array
    asked: Array  # the load of a published span; NaN in other cells

    def __len__(self) -> int:
        return len(self.published)

    def only(self, chosen: Array) -> "Cells":
        inputs = {name: values[chosen] for name, values in self.inputs.items()}
        arrays = (self.quantity, self.arrangement, self.published, self.asked)
        return Cells(self.study, inputs, *(values[chosen] for values in arrays))

    def as_loads(self) -> "Cells":
        """A span for a load is also a load for that span, which needs no search."""
        spans = self.quantity == SPAN
        if not spans.any():
            return self
        return replace(
            self,
            inputs=self.inputs | {SPAN: np.where(spans, self.published, self.inputs.get(SPAN, 1.0))},
            quantity=np.where(spans, LOAD, self.quantity),
            published=np.where(spans, self.asked, self.published),
        )

    def outline(self) -> Study:
        """The study, small enough to describe: the product of a long table's columns can be huge."""
        if self.study.cells <= _MOST_DESCRIBED:
            return self.study
        ends = {name: (values[0], values[-1]) for name, values in self.study.axes.items()}
        return replace(self.study, grid={**self.study.grid, **ends})

    def sheets(self) -> dict[float | None, Array]:
        """Which cells each sheet has. A joist has no sheet, and all its cells come under None."""
        if _SHEET not in self.inputs:
            return {None: np.arange(len(self))}
        column = self.inputs[_SHEET]
        return {value: np.flatnonzero(column == value) for value in np.unique(column).tolist()}


def select(table: Published, study: Study, *, narrowed: Collection[str], where: str) -> Cells:
    """The study picks among the table's sheets and names, and by the inputs in `narrowed`.

    Every other column replaces the study's input. What is left out is counted in `table.skipped`.
    """
    entries = _checked(_of_the_product(table.entries, study, table.skipped, where), study, where)
    for key in dict.fromkeys(key for entry in entries for key in entry.slab if key in study.inputs):
        picks = key == _SHEET or (isinstance(study.inputs[key].kind, Names) and key in study.given)
        if picks or key in narrowed:
            entries = _among(entries, key, listed(study.grid.get(key, ())), table.skipped)
    if _SHEET in study.inputs and not getattr(study.product, "profile_mm", None):
        entries = _of_known_sheets(entries, study, table.skipped, where)

    entries = [_with_its_truss(entry, study) for entry in entries]
    keys = [key for key in study.inputs if any(key in entry.slab for entry in entries)]
    quantity = np.array([entry.quantity for entry in entries])
    loads = [entry for entry in entries if entry.quantity == LOAD]
    if study.system == "deck" and are_capacities(loads):  # a table of bars gives one rib several loads
        without_repeats(loads, table.ignored)
    _check_all_named(entries, study, table.ignored)
    study = _settled(study, keys, table.ignored, cured=bool((quantity != UNSHORED).any()))
    inputs = {key: _column(entries, key, study) for key in keys}
    with warnings.catch_warnings():  # its warnings are about a grid, and these columns are not crossed
        warnings.simplefilter("ignore", SpantablesWarning)
        study = study.with_values(**{key: _distinct(values) for key, values in inputs.items()})
    if _SHEET in study.inputs:
        inputs.setdefault(_SHEET, np.full(len(entries), listed(study.grid[_SHEET])[0]))
    arrangement = np.array([entry.slab.get(ARRANGEMENT, OF_THE_STUDY) for entry in entries])
    published, asked = np.array([(entry.value, entry.slab.get(LOAD, np.nan)) for entry in entries]).T
    return Cells(study, inputs, quantity, arrangement, published, asked)


def _distinct(values: Array) -> Any:
    distinct = list(dict.fromkeys(values.tolist()))
    return distinct if len(distinct) > 1 else distinct[0]


def _of_the_product(entries: list[Entry], study: Study, skipped: Counter[str], where: str) -> list[Entry]:
    names = list(dict.fromkeys(entry.slab[PRODUCT] for entry in entries if PRODUCT in entry.slab))
    return (
        _among(entries, PRODUCT, names_of_the_product(names, study, where), skipped) if names[1:] else entries
    )


def names_of_the_product(names: Sequence[str], study: Study, where: str) -> list[str]:
    """Those among a table's several products that are the study's."""
    ours = folded(study.product.name)
    close = [name for name in names if folded(name) == ours]
    close = close or sorted((name for name in names if folded(name) in ours), key=len)[-1:]
    if not close:
        raise InputError(
            Message(
                "it holds several products ({names}), and the study's is '{name}'. Give the product one of "
                "those names, or keep only its rows.",
                "contém vários produtos ({names}), e o do estudo é '{name}'. Dê ao produto um desses nomes, "
                "ou mantenha só as suas linhas.",
                names=excerpt(", ".join(names), 120),
                name=excerpt(study.product.name),
            ).at(where)
        )
    return close


def _among(entries: list[Entry], key: str, values: Sequence[Any], skipped: Counter[str]) -> list[Entry]:
    """Those with one of these values; all of them, if none has."""
    kept = [entry for entry in entries if key not in entry.slab or entry.slab[key] in values] or entries
    skipped["other_slabs"] += len(entries) - len(kept)
    return kept


def _of_known_sheets(entries: list[Entry], study: Study, skipped: Counter[str], where: str) -> list[Entry]:
    known = thicknesses(study)
    entries = _among(entries, _SHEET, known, skipped)
    if (thickness := entries[0].slab.get(_SHEET, known[0])) not in known:
        raise InputError(
            Message(
                "{name} has none of this table's sheets, such as {thickness}. It has {sheets}: add the "
                "table's to the product file.",
                "{name} não tem nenhuma das chapas desta tabela, como a de {thickness}. Tem as de {sheets}: "
                "acrescente as da tabela ao arquivo do produto.",
                name=study.product.name,
                thickness=Amount(thickness, "mm"),
                sheets=Amount(Listed(known), "mm"),
            ).at(where)
        )
    return entries


def _checked(entries: list[Entry], study: Study, where: str) -> list[Entry]:
    """Each input as a study would hold it."""
    checked, problems = [], dict[str, Message]()
    readings: dict[tuple[str, Any], tuple[str, Any]] = {}
    for entry in entries:
        slab = {}
        for item in entry.slab.items():
            try:
                if item not in readings:
                    readings[item] = _reading(study, *item)
                slab[readings[item][0]] = readings[item][1]
            except ValueError as error:
                problems.setdefault(str(error), message_of(error).at(entry.place, Key(item[0])))
        checked.append(replace(entry, slab=_with_one_depth(slab, study)))
    refuse(list(problems.values()), where=where)
    return checked


def _reading(study: Study, key: str, value: Any) -> tuple[str, Any]:
    if key == ARRANGEMENT:
        if not (name := arrangement_named(value)) and value not in beams.ARRANGEMENTS:
            raise ValueError(
                Message(
                    "'{value}' is not known; use single, double, triple or cantilever",
                    "'{value}' é desconhecido; use single, double, triple ou cantilever",
                    value=excerpt(value),
                )
            )
        return key, beams.ARRANGEMENTS.index(name or value)
    if key not in study.inputs:
        return key, value
    if key == _SHEET:
        value = next((sheet for sheet in thicknesses(study) if abs(sheet - value) < SAME_SHEET), value)
    kind = Names(tuple(study.trusses)) if key == "truss" else study.inputs[key].kind
    try:
        return key, kind.check(value)
    except ValueError:
        # A column called "method" may hold ASD and LRFD, which belong to design_method.
        for name, item in study.inputs.items():
            if name.endswith(f"_{key}") and isinstance(item.kind, Names):
                return name, item.kind.check(value)
        raise


def _with_one_depth(slab: dict[str, Any], study: Study) -> dict[str, Any]:
    """A table that gives the depth and the topping also gives the blocks' height."""
    if all(key in slab for key in DEPTH_KEYS):
        topping = slab.pop("topping_mm")
        if "block_height_mm" in study.inputs:
            slab.setdefault("block_height_mm", round(slab["depth_mm"] - topping, 6))
    return slab


def _with_its_truss(entry: Entry, study: Study) -> Entry:
    """The study's truss, or else the first known one, that has the sizes which the table gives."""
    sizes = {name: entry.slab[key] for key, name in TRUSS_SIZES.items() if key in entry.slab}
    if "truss" in entry.slab or not sizes:
        return entry
    for name in (*listed(study.grid["truss"]), *study.trusses):
        if all(getattr(study.trusses[name], size) == value for size, value in sizes.items()):
            return replace(entry, slab=entry.slab | {"truss": name})
    raise InputError(
        Message(
            "no known truss has these sizes. Add it to the study as a [[truss]].",
            "nenhuma treliça conhecida tem estas dimensões. Acrescente-a ao estudo como [[truss]].",
        ).at(entry.place)
    )


def _setting(study: Study, name: str, value: Any) -> Setting:
    """In the units that the user typed that input in, or else in those of the study."""
    typed = study.written.spelling.get(name)
    key, unit = typed or (units.us_key(name, study.inputs), units.us_unit(name))
    if unit is None or not (typed or study.catalogue.units == "us"):
        return Setting(name, value, by_flag=True)
    if name == _SHEET and (gage := units.gage_of(value)):
        return Setting("gage", gage, by_flag=True)
    return Setting(key, float(f"{unit.from_si(value):.6g}"), by_flag=True)


def _which(study: Study, name: str, ignored: Collection[str]) -> Message:
    return Message(
        "{key} has {count} values, and the table does not say which it is for; add that column, or choose "
        "one, as in {setting}{unused}",
        "{key} tem {count} valores, e a tabela não diz a qual se refere; acrescente essa coluna, ou escolha "
        "um, como em {setting}{unused}",
        key=Key(f"grid.{name}"),
        count=len(study.axes[name]),
        setting=_setting(study, name, study.axes[name][0]),
        unused=Message(".{more}", ".{more}", more=unused_columns(ignored)) if ignored else "",
    ).on_page(
        "{key} has {count} values, and the table does not say which it is for; add that column, or keep "
        "one value{unused}",
        "{key} tem {count} valores, e a tabela não diz a qual se refere; acrescente essa coluna, ou deixe "
        "um só valor{unused}",
    )


def _check_all_named(entries: Sequence[Entry], study: Study, ignored: Collection[str]) -> None:
    """Where some cells name their sheet or truss, the others are not given the study's first."""
    for name in (_SHEET, "truss"):
        unnamed = [entry for entry in entries if name not in entry.slab]
        if 0 < len(unnamed) < len(entries) and len(study.axes.get(name, ())) > 1:
            raise InputError(_as_typed(_which(study, name, ignored), study).at(unnamed[0].place))


def _as_typed(message: Message, study: Study) -> Message:
    return message.in_us_units({name: typed.key for name, typed in study.written.spelling.items()}, {})


def _settled(study: Study, keys: Collection[str], ignored: Collection[str], *, cured: bool) -> Study:
    """With one value for each list that the table does not choose from."""
    replaced = {*keys, *(DEPTH_KEYS if set(DEPTH_KEYS) & set(keys) else ())}
    lists = {name: values for name, values in study.axes.items() if name not in replaced}
    for name, values in lists.items():
        item = study.inputs[name]
        if len(values) == 1 or name == SPAN or not (cured or item.before_curing):
            continue
        if item.role == "choice":
            raise InputError(_as_typed(_which(study, name, ignored), study).at(study.origin))
        message = Message(
            "{key} has {count} values, and {first} was compared; choose another with {setting}",
            "{key} tem {count} valores, e comparou-se {first}; escolha outro com {setting}",
            key=Key(f"grid.{name}"),
            count=len(values),
            first=_setting(study, name, values[0]).value,
            setting=_setting(study, name, values[1]),
        ).on_page(
            "{key} has {count} values, and {first} was compared; keep another alone there to compare it",
            "{key} tem {count} valores, e comparou-se {first}; deixe lá só outro valor para compará-lo",
        )
        warnings.warn(_as_typed(message, study).at(study.origin), SpantablesWarning, stacklevel=4)
    return study.with_values(**{name: values[0] for name, values in lists.items()})


def _column(entries: Sequence[Entry], key: str, study: Study) -> Array:
    """A blank takes the study's value, or else any of the column's: a diameter is blank without bars."""
    stated = next(entry.slab[key] for entry in entries if key in entry.slab)
    usual = stated if key == SPAN else listed(study.grid.get(key, stated))[0]
    return np.array([entry.slab.get(key, usual) for entry in entries])
