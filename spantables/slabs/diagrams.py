"""The effects in one span of loads that lie where they are, on it and on the spans that it is joined to.

The loads' diagrams are added section by section. The weight of the floor counts everywhere, and every other
load only at the sections where it does harm. So an effect does not grow evenly with the superimposed load.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, T, cached_property
from spantables.mechanics.beams.analysis import peak
from spantables.mechanics.beams.chain import Response, highest_moments
from spantables.mechanics.trace import Traced, named, plain
from spantables.slabs.effects import Effects, Member, NoRuleError, Standing
from spantables.slabs.loads import Duration, Load, Loading, Loads, Shape
from spantables.slabs.placing import Ground, Placing, Spread
from spantables.slabs.spans import Spans

# The shares of a span at which it is looked at: under loads on areas alone, under forces, under long loads.
_FEW, _SECTIONS, _MANY = (np.linspace(0, 1, count) for count in (13, 41, 81))
_BENDING, _SHEAR = Spread(), Spread(Standing.BESIDE_A_SUPPORT)
_TIP = Spread(on_an_overhang=Standing.AT_THE_TIP_FOR_ITS_SAG)


class Effect(NamedTuple):
    at_sections: Callable[[Response, Array], Any]  # for what redistribution keeps; an array, or a list
    symbol: str
    unit: str
    spread: Spread = _BENDING
    redistributed: bool = False  # it must be carried both before and after the supports yield
    is_local: bool = False  # no other bay's loads take part
    patterned: bool = False  # even the weight counts only where it does harm
    of_weight_alone: bool = False


class Sums(NamedTuple):
    """Of characteristic loads, by section."""

    permanent: Array
    variable: Array
    superimposed: Array  # for 1 N/mm²


class BondEnd(NamedTuple):
    """One end of a span taken as simple, under factored loads."""

    moment: Array  # the largest in the span
    reaction: Array
    added: Array  # to the shear, by the moments over the supports
    at: Array  # the middle of the load that is tried at each place; None without it


def _middle(placing: Placing) -> Array:
    first, last = placing[0], placing[-1]
    return (first.start + (last.start if last.end is None else last.end)) / 2


class Diagrams(Effects):
    """In the span `index` of the chain. `grounds` has an entry for each bay, of which `own` is this one."""

    grows_evenly = False

    def __init__(
        self,
        spans: Spans,
        member: Member,
        redistribution: Array,
        *,
        grounds: Sequence[Ground],
        own: int,
        index: int,
        loads: Loads,
        reach: Mapping[str, tuple[Array, Array]],
        ndim: int,
    ) -> None:
        """`reach` says where each of the own loads acts on this member: in bending, and in shear."""
        super().__init__(spans, member, {}, redistribution)
        self.grounds, self.own, self.index, self.reach, self._ndim = grounds, own, index, reach, ndim
        self.ground, self.chain, self._loads = grounds[own], grounds[own].chain, loads
        self.stretch = next(stretch for stretch in self.ground.stretches if stretch.part == index)
        self.L = self.chain.lengths[index]
        self._memory: dict[Hashable, tuple[Any, Any]] = {}

    @cached_property
    def sag_span(self) -> Array:
        return self.spans.first

    def _remembered(self, owner: Any, key: Hashable, compute: Callable[[], T]) -> T:
        """The owner is kept too, so that no other object takes its identity."""
        if (id(owner), key) not in self._memory:
            self._memory[id(owner), key] = (owner, compute())
        return self._memory[id(owner), key][1]

    def _stacked(self, values: Sequence[Array]) -> Array:
        return np.stack(np.broadcast_arrays(np.zeros((1,) * self._ndim), *values)[1:])

    @cached_property
    def under_loads(self) -> list[Array]:
        """The places in this span of the forces that have one."""
        placings = (self.ground.as_given(load, Spread()) for load in self._loads.items if load.at is not None)
        forces = (force for placing in placings for force in placing)
        return [force.start for force in forces if force.part == self.index and force.end is None]

    @cached_property
    def _sections(self) -> Array:
        """Between them, a diagram is bent by little but the loads that cover an area."""
        shares = _SECTIONS if self._loads.has_concentrated else _SECTIONS[[0, -1]]
        if any(load.shape in (Shape.PATCH, Shape.LINE_ALONG) for load in self._loads.items):
            shares = _MANY
        places = [
            *(share * self.L for share in shares),
            *self.chain.fixed_points(self.index),
            *self.under_loads,
        ]
        return np.sort(self._stacked(places), axis=0)

    @cached_property
    def _sections_for_sag(self) -> Array:
        return self._stacked(
            [share * self.L for share in (_SECTIONS if self._loads.has_concentrated else _FEW)]
        )

    @cached_property
    def _overhang(self) -> int:
        """Its part, or one that carries nothing."""
        parts = [stretch.part for stretch in self.ground.stretches if not self.chain.is_span(stretch.part)]
        return next((part for part in parts if abs(part - self.index) == 1), -2)

    def _in_first_mode(self, beam: Response) -> list[Array]:
        """As uniform loads on the span: of what lies on it, and of the overhang by Dunkerley's sum."""
        L, part = self.L, self._overhang
        in_span = sum(force.in_first_mode(L) for force in beam.on(self.index))
        return [2 * in_span / L, np.pi**4 * (beam.lever(part, 3) + beam.lever(part, 2) * L) / (3 * L**4)]

    @cached_property
    def _effects(self) -> dict[str, Effect]:
        j, count, tip = self.index, self.chain.count, self._overhang
        inner = [at for at in (j, j + 1) if 0 < at < count]
        outer = [side for side in (0, 1) if j + side not in inner]
        M, V, D = ("M", "Nmm"), ("V", "N"), ("D", "Nmm³")

        def at_tip(sign: float) -> Callable[[Response, Array], list[Array]]:
            return lambda beam, _: [sign * beam.tip_deflection(tip) if tip > -2 else 0.0]

        def in_sagging(beam: Response, side: int, kept: Array) -> Array:
            """What an overhang adds to the shear at its own root comes with tension in the top."""
            others = [force for force in beam.forces if force.part != j - 1 + 2 * side]
            return Response(self.chain, others).shear(j, side, kept)

        def reaction(at: int, sign: float) -> Callable[[Response, Array], list[Array]]:
            return lambda beam, _: [sign * beam.reaction(at)]

        simple_shear = Effect(lambda beam, _: list(beam.free(j).reactions), *V, _SHEAR, is_local=True)
        at_an_end = Effect(
            lambda beam, kept: [in_sagging(beam, side, kept) for side in outer], *V, _SHEAR, True
        )
        found = {
            "sagging": Effect(
                lambda beam, kept: beam.sagging(j, self._sections, kept), *M, redistributed=True
            ),
            "deflection": Effect(lambda beam, _: beam.deflection(j, self._sections_for_sag), *D),
            "hogging": Effect(lambda beam, _: [beam.hogging[at] for at in inner] or [0.0], *M),
            "shear": Effect(
                lambda beam, kept: [beam.shear(j, side, kept) for side in (0, 1)], *V, _SHEAR, True
            ),
            # Where an inner span's bottom is in tension, its shear is no more than a simple span's.
            "sagging_shear": at_an_end if outer else simple_shear,
            "simple_sagging": Effect(
                lambda beam, _: beam.free(j).moment(self._sections) + 0 * self._sections, *M, is_local=True
            ),
            "simple_shear": simple_shear,
            "bond_reaction": simple_shear._replace(spread=Spread()),
            "bond_transfer": Effect(
                lambda beam, kept: [beam.transfer(j, side, kept) for side in (0, 1)], *V, redistributed=True
            ),
            "root_hogging": Effect(lambda beam, _: [beam.lever(tip, 1)], *M, is_local=True),
            "root_shear": Effect(
                lambda beam, _: [beam.lever(tip, 0)],
                *V,
                Spread(on_an_overhang=Standing.BESIDE_THE_ROOT),
                is_local=True,
            ),
            "overhang_bending": Effect(lambda beam, _: [beam.overhang_bending(tip)], *D, _TIP, is_local=True),
            "tip_deflection": Effect(at_tip(1), *D, _TIP),
            "tip_lowering": Effect(at_tip(1), *D, _TIP, patterned=True),
            "tip_lifting": Effect(at_tip(-1), *D, patterned=True, of_weight_alone=True),
            "vibrating_load": Effect(
                lambda beam, _: self._in_first_mode(beam), "w", "N/mm", _TIP, is_local=True
            ),
        }
        for side in (0, 1):
            found[f"lifting_{side}"] = Effect(reaction(j + side, -1), *V, patterned=True)
            found[f"holding_down_{side}"] = Effect(
                reaction(j + side, 1), *V, patterned=True, of_weight_alone=True
            )
        return found

    def _kept(self, redistributed: bool) -> Array:
        return 1 - plain(self.redistribution) if redistributed else 1.0

    def _diagram(self, placing: Placing, effect: str, redistributed: bool) -> Array:
        found = self._effects[effect].at_sections(Response(self.chain, placing), self._kept(redistributed))
        return self._stacked(found) if isinstance(found, list) else found

    def _of_area(self, bay: int, effect: str, redistributed: bool) -> tuple[Array, Array]:
        """Of 1 N/mm² on all of a bay, and of that on the stretches where it does harm."""

        def compute() -> tuple[Array, Array]:
            ground, w = self.grounds[bay], plain(self.member.of_area(1.0))
            parts = [
                self._diagram(ground.all_along(each, w), effect, redistributed) for each in ground.stretches
            ]
            return sum(parts), sum(np.maximum(part, 0.0) for part in parts)

        return self._remembered(self, (bay, effect, redistributed), compute)

    def _reaching(self, bay: int, load: Load, spread: Spread) -> Array:
        """Another bay's loads are taken to lie on the same ribs."""
        if bay != self.own or load.name not in self.reach:
            return 1.0
        return self.reach[load.name][spread.in_a_span is Standing.BESIDE_A_SUPPORT]

    def _placings(self, bay: int, load: Load, spread: Spread) -> list[Placing]:
        return self._remembered(load, (bay, spread), lambda: self.grounds[bay].placings(load, spread))

    def _of_load(self, bay: int, load: Load, effect: str, redistributed: bool) -> Array:
        ground, spread = self.grounds[bay], self._effects[effect].spread

        def harm(placing: Placing) -> Array:
            return np.maximum(self._diagram(placing, effect, redistributed), 0.0)

        def compute() -> Array:
            if load.runs_all_along:
                found = sum(harm(ground.of_whole_line(load, each, spread)) for each in ground.stretches)
                return found * self._reaching(bay, load, spread)
            found = reduce(np.maximum, map(harm, self._placings(bay, load, spread)), 0.0)
            if (
                bay == self.own
                and effect in ("sagging", "simple_sagging")
                and np.any(moves := ground.moves(load))
            ):
                found = np.maximum(
                    found, moves * harm(ground.over_section(load, self.stretch, self._sections))
                )
            return found * self._reaching(bay, load, spread)

        return self._remembered(load, (bay, effect, redistributed), compute)

    def _bays(self, loads: Loads, effect: str) -> Iterator[tuple[int, Loads]]:
        yield self.own, loads
        if not self._effects[effect].is_local:
            others = (bay for bay in range(len(self.grounds)) if bay != self.own)
            yield from zip(others, loads.beside, strict=True)

    def _sums(self, loads: Loads, effect: str, redistributed: bool) -> Sums:
        rule = self._effects[effect]

        def compute() -> Sums:
            totals: dict[Duration, Array] = dict.fromkeys(Duration, 0.0)
            each: dict[tuple[Duration, Hashable], Array] = {}
            for bay, its in self._bays(loads, effect):
                whole, harmful = self._of_area(bay, effect, redistributed)
                weight = plain(its.everywhere) * (harmful if rule.patterned else whole)
                totals[Duration.PERMANENT] = totals[Duration.PERMANENT] + weight
                if rule.of_weight_alone:
                    continue
                if bay != self.own:
                    totals[Duration.VARIABLE] = totals[Duration.VARIABLE] + its.superimposed * harmful
                for load in its.concentrated:
                    key = (load.duration, load.name if its.wanders(load) else (bay, load.name))
                    each[key] = np.maximum(
                        each.get(key, 0.0), self._of_load(bay, load, effect, redistributed)
                    )
            for (duration, _), diagram in each.items():
                totals[duration] = totals[duration] + diagram
            unit = 0.0 if rule.of_weight_alone else self._of_area(self.own, effect, redistributed)[1]
            return Sums(totals[Duration.PERMANENT], totals[Duration.VARIABLE], unit)

        return self._remembered(loads, (effect, redistributed), compute)

    def _total(self, effect: str, loading: Loading, redistributed: bool = False) -> Array:
        sums, combination = self._sums(loading.loads, effect, redistributed), loading.combination
        total = plain(combination.variable) * sums.variable + plain(loading.movable) * sums.superimposed
        return total + plain(combination.permanent) * sums.permanent

    def _states(self, effect: str, loading: Loading) -> tuple[bool, ...]:
        yields = self._effects[effect].redistributed and loading.combination.redistributed
        return (False, True) if yields and self.chain.count > 1 and np.any(self.redistribution) else (False,)

    def _highest(self, effect: str, total: Array, loading: Loading) -> tuple[Array, Array]:
        """The values among which the largest is, and how far each lies beyond its section."""
        if effect in ("sagging", "simple_sagging"):
            return highest_moments(total, self._sections, plain(self.member.of_area(loading.uniform)))
        return total, None

    def _largest(self, effect: str, total: Array, loading: Loading) -> Array:
        if effect == "deflection":
            return peak(np.moveaxis(total, 0, -1))
        return self._highest(effect, total, loading)[0].max(axis=0)

    def of(self, effect: str, loading: Loading, **options: Any) -> Array:
        if "support" in options:
            if options["support"] > 1:  # it is another span's
                return 0.0
            effect = f"{effect}_{options['support']}"
        if effect not in self._effects:
            raise NoRuleError(effect)
        if effect == "vibrating_load":
            in_span, on_overhang = self._total(effect, loading)
            return in_span + options.get("softness", 0.0) * on_overhang
        totals = {state: self._total(effect, loading, state) for state in self._states(effect, loading)}
        largest = {state: self._largest(effect, total, loading) for state, total in totals.items()}
        found = reduce(np.maximum, largest.values())
        if isinstance(self.spans.first, Traced) and np.ndim(found) == 0:
            state = max(largest, key=largest.__getitem__)
            found = self._with_working(found, effect, totals[state], loading, state)
        if effect == "hogging" and loading.combination.redistributed:
            return (1 - self.redistribution) * found
        return found

    def _with_working(self, value: Array, effect: str, total: Array, loading: Loading, state: bool) -> Array:
        """The same number for a calculation sheet: the part of each load at the worst section."""
        rule, (values, beyond) = self._effects[effect], self._highest(effect, total, loading)
        position = (best := int(np.argmax(values))) + (0.0 if beyond is None else beyond[best])

        def there(diagram: Array) -> Array:
            return np.interp(position, np.arange(len(total)), np.broadcast_to(diagram, total.shape))

        w, x = self._uniform(loading).whole, None
        if beyond is not None:
            x = named(there(self._sections), "x_M", "mm")
        parts = []
        for load in loading.loads.concentrated:
            if part := there(self._of_load(self.own, load, effect, state)):
                parts.append(loading.combination.factor(load) * self._shown(part, load, rule, x))
        if x is not None and (rule.is_local or (self.chain.count == 1 and not self.spans.overhangs)):
            uniform = named(w * x * (self.spans.first - x) / 2, f"{rule.symbol}_w", rule.unit)
            if np.isclose(plain(uniform) + sum(map(plain, parts)), value, rtol=1e-9):
                return sum(parts, uniform)
        return sum(parts, named(value - sum(map(plain, parts)), f"{rule.symbol}_w", rule.unit, after=w))

    def _shown(self, part: Array, load: Load, rule: Effect, x: Array) -> Array:
        """A load's part of an effect, after the member's share of it, which shows how wide it spreads."""
        given, symbol = self.ground.as_given(load, rule.spread), f"{rule.symbol}_F{load.number}"
        if len({force.part for force in given}) != 1 or given[0].part not in (self.index, self._overhang):
            share = load.size if given else self.member.share(load, rule.spread.in_a_span, x)
            return named(part, symbol, rule.unit, after=share)
        at = named(_middle(given), f"x_F,{load.number}", "mm")
        share = self.member.share(load, rule.spread[given[0].part != self.index], at)
        if load.extent:  # each of its pieces has a share of its own
            return named(part, symbol, rule.unit, after=share)
        ordinate = named(
            part / plain(share), f"η_{rule.symbol}", rule.unit.replace("N", ""), after=at if x is None else x
        )
        return named(share * ordinate, symbol, rule.unit)

    def of_concentrated(self, effect: str, loading: Loading, **options: Any) -> Array:
        """For partial connection: the uniform load on a span L that gives the loads' moment `at` from an end.

        That moment is the one of the whole span, taken as simple. The end is the worse one, or else `end`.
        """
        if effect != "equivalent_load":
            raise NoRuleError(effect)
        x, L_e, L = plain(options["at"]), plain(options["L"]), self.L
        near = x + (L - L_e) / 2 * (2 * x / L_e) ** 4  # so that the middle of one is the middle of the other
        sections = (
            [near, L - near] if options.get("end") is None else [np.where(options["end"], L - near, near)]
        )
        moments = (
            sum(
                plain(loading.combination.factor(load)) * self._simple_moment(load, section)
                for load in loading.loads.concentrated
            )
            for section in sections
        )
        M = named(reduce(np.maximum, moments), "M_F,x", "Nmm")
        return 2 * M / (options["at"] * (options["L"] - options["at"]))

    def _simple_moment(self, load: Load, x: Array) -> Array:
        ground, spread = self.ground, Spread()

        def staying() -> Response:
            whole = load.runs_all_along
            placing = (
                ground.of_whole_line(load, self.stretch, spread) if whole else ground.as_given(load, spread)
            )
            return Response(self.chain, placing)

        found = self._remembered(load, "staying", staying).free(self.index).moment(x)
        if not load.runs_all_along and np.any(moves := ground.moves(load)):
            over = Response(self.chain, ground.over_section(load, self.stretch, x))
            found = found + moves * over.free(self.index).moment(x)
        return found * self._reaching(self.own, load, spread)

    def _moving_part(self, load: Load) -> list[tuple[Array, Array, Array]]:
        """For each place of the load: the simple span's moments, its reactions, and that place."""
        reaching = self._reaching(self.own, load, Spread())
        return [
            (
                reaching * self._diagram(placing, "simple_sagging", False),
                reaching * self._diagram(placing, "bond_reaction", False),
                _middle(in_span),
            )
            for placing in self._placings(self.own, load, Spread())
            if (in_span := [force for force in placing if force.part == self.index])
        ]

    def shear_spans(self, loading: Loading, apart: Array) -> Iterator[BondEnd]:
        """For m-k: each end, whose shear span is the simple span's largest moment over its reaction there.

        One load that may move is tried at each place. Any other counts with its largest moment, and where
        `apart` with its largest reaction too.
        """
        factor, M, R = (
            loading.combination.factor,
            *(self._total(e, loading) for e in ("simple_sagging", "bond_reaction")),
        )
        states = self._states("bond_transfer", loading)
        added = reduce(np.maximum, (self._total("bond_transfer", loading, state) for state in states))
        places: list[tuple[Array, Array, Array]] = [(0.0, 0.0, None)]
        concentrated = (load for load in loading.loads.concentrated if not load.runs_all_along)
        moving = [load for load in concentrated if np.any(self.ground.moves(load))]
        for load in moving:
            gamma = plain(factor(load))
            reaction = gamma * self._of_load(self.own, load, "bond_reaction", False)
            if load is moving[0]:
                M, R = M - gamma * self._of_load(self.own, load, "simple_sagging", False), R - reaction
                found = self._remembered(load, "places", lambda: self._moving_part(moving[0]))
                places += [(gamma * moment, gamma * force, at) for moment, force, at in found]
            else:
                left_out = np.where(apart | ~self.ground.moves(load), 0.0, reaction)
                R, added = R - left_out, added + left_out * (self.chain.count > 1)
        for moment, force, at in places:
            largest = self._largest("simple_sagging", M + moment, loading)
            for reaction, more in zip(*np.broadcast_arrays(R + force, added), strict=True):
                yield BondEnd(largest, reaction, more, at)
