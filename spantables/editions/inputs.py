"""The inputs and product values in which two editions differ."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from spantables.codes.editions import EDITIONS, PRODUCT_OF_SYSTEM
from spantables.editions.axes import comparable
from spantables.editions.edition import Edition
from spantables.inputs import INPUTS, inputs_of

# The options of [catalogue] that decide which values are printed.
_PRINTED = ("cap_kn_m2", "least_load_kn_m2", "loads_kn_m2", "bar_loads_kn_m2", "bar_sets")
_ONLY_WORDS = ("source", "sources", "fitted", "borrowed")


class Difference(NamedTuple):
    """`old` or `new` is None in the edition that lacks it."""

    name: str
    old: Any
    new: Any
    table: str = ""  # of the study; nothing for [grid] and for the keys at the top
    member: float | str | None = None  # a sheet's thickness, or a truss's name
    within: str = ""  # the table or the list that holds it, in a product

    @property
    def key(self) -> str:
        table = self.table
        if self.member is not None:
            table += f"[{self.member}]" if isinstance(self.member, str) else f".sheet[{self.member:g} mm]"
        return ".".join(filter(None, (table, self.within, self.name)))


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return comparable(value) if isinstance(value, int | float) else value


def _of_the_grid(old: Edition, new: Edition) -> Iterator[Difference]:
    code, system = new.study["code"], new.study["system"]
    same_inputs = (old.study["code"], old.study["system"]) == (code, system)
    inputs = inputs_of(code, system) if code in EDITIONS else {}
    for key in dict.fromkeys((*new.study["grid"], *old.study["grid"])):
        was, now = (edition.stated(key) if key in edition.study["grid"] else None for edition in (old, new))
        if was and now and set(map(comparable, was)) == set(map(comparable, now)):
            continue
        if not (was and now):
            # An input that a later release added is no choice of the user's while it has its default.
            unset = [INPUTS[key].off] if key in INPUTS else []
            unset += [inputs[key].default] if same_inputs and key in inputs else []
            if any((was or now) == [value] for value in unset):
                continue
        before, after = (own[0] if own and len(own) == 1 else own for own in (was, now))
        yield Difference(key, before, after)


def _of_a_table(
    old: Mapping[str, Any], new: Mapping[str, Any], table: str, member: Any = None, within: str = ""
) -> Iterator[Difference]:
    for name in dict.fromkeys((*new, *old)):
        was, now = old.get(name), new.get(name)
        if (
            name in (*_ONLY_WORDS, "sheet")
            or _plain(was) == _plain(now)
            or not (was or now or None not in (was, now))
        ):
            continue
        inner, some = ".".join(filter(None, (within, name))), was or now
        if isinstance(some, dict):
            yield from _of_a_table(was or {}, now or {}, table, member, inner)
        elif isinstance(some, list) and isinstance(some[0], dict):
            olds, news = (dict(enumerate(items or (), 1)) for items in (was, now))
            for place in olds | news:
                yield from _of_a_table(
                    olds.get(place, {}), news.get(place, {}), table, member, f"{inner}[{place}]"
                )
        else:
            yield Difference(name, was, now, table, member, within)


def _of_members(
    old: Mapping[str, Any], new: Mapping[str, Any], kind: str, by: str, table: str
) -> Iterator[Difference]:
    """The sheets or trusses that both editions have. The grid tells of the others."""
    olds = {comparable(item[by]): item for item in old.get(kind, ())}
    for item in new.get(kind, ()):
        if earlier := olds.get(comparable(item[by])):
            yield from _of_a_table(earlier, item, table, item[by])


def differences(old: Edition, new: Edition) -> list[Difference]:
    was, now, kind = old.study, new.study, PRODUCT_OF_SYSTEM[new.study["system"]]
    heads = [
        {"system": study["system"], "code": study["code"], "basis": study.get("basis", {}).get("name")}
        for study in (was, now)
    ]
    placed = [{key: study.get(key) for key in ("load", "opening")} for study in (was, now)]
    shown = [{key: study["catalogue"].get(key) for key in _PRINTED} for study in (was, now)]
    return [
        *_of_a_table(heads[0], heads[1], ""),
        *_of_the_grid(old, new),
        *_of_a_table(placed[0], placed[1], ""),
        *_of_a_table(old.product, new.product, kind),
        *_of_members(old.product, new.product, "sheet", "thickness_mm", kind),
        *_of_members(was, now, "truss", "name", "truss"),
        *(
            found
            for found in _of_a_table(shown[0], shown[1], "catalogue")
            if found.old or old.version == new.version
        ),
    ]
