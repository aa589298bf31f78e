"""Which rows of a weight sheet are totals, known by their arithmetic.

A total has the mass of a run of rows above or below it, and their centre if it gives one. An item
may have that mass by chance, so the name and the layout are weighed too, and doubt is a warning.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from garboard.core.quantities import UNITS, as_key
from garboard.errors import warn

_TOTAL = (
    r"(sub|grand|sous)?[- ]?(tota(l|ls|le|les|al|lt)|sum|summa|suma|soma)|\w*summe|gesamt\w*"
    r"|insgesamt|yhteensä|razem|ukupno|toplam|итого|всего|σύνολο|[合总總小][计計]|σ|∑"
)
_WHOLE_BOAT = (
    r"light ?(ship|craft|weight)|displacement|deadweight"
    r"|((full|half|light|max\w*)[- ]load|(fully )?loaded|departure|arrival|all[- ]up)"
    r"( (condition|departure|arrival|displacement|weight|mass))?\W*$"
)
_ROUNDING = 0.005  # of a mass: the most that is put down to the rounding of the figures shown
_SAME_CENTRE_M = 0.06  # a centre may be shown to 0.1 m
_OUTDATED = 0.25  # a row named as a total, and this near to a sum, is that sum out of date
_MOST_RUNS = 100  # of each kind, tried for one row
_TAKEN = "was taken for their total. If it is an item, move it elsewhere"


@dataclass(eq=False)
class Row:
    """A row with a mass. An unknown coordinate is NaN. `step_kg` is its mass's last digit.

    Rows of one `block` have no heading or empty row between them. `slips` are faults in its own
    arithmetic, which matter only in an item. `sums` holds the rows of which it is found to be the
    total, and `doubt` what to tell the user of that finding.
    """

    name: str
    place: str
    mass_kg: float
    at_m: np.ndarray
    step_kg: float
    group: str
    block: int
    slips: list[str]
    is_margin: bool = False
    is_total: bool = False
    sums: list[Row] = field(default_factory=list)
    doubt: str = ""

    @property
    def has_centre(self) -> bool:
        """Whether it gives x and z."""
        return not np.isnan(self.at_m[::2]).any()

    @property
    def is_placed(self) -> bool:
        """Whether it could be an item: it has a centre, or is a margin, which needs none."""
        return self.has_centre or self.is_margin

    @property
    def named_total(self) -> bool:
        """Whether its name says that it is a total. "Total-loss oil tank" does not."""
        return bool(re.search(rf"(?i)(?<![\w-])({_TOTAL})(?![\w-])", self.name))

    @property
    def may_be_total(self) -> bool:
        """Whether its name is one that a total would have."""
        name = self.name.casefold()
        whole = re.match(_WHOLE_BOAT, name) or name in ("", self.group.casefold())
        return self.named_total or bool(whole)


def centre_of(rows: Sequence[Row]) -> np.ndarray:
    """The centre of gravity of those rows that have one; NaN if none has."""
    placed = [row for row in rows if row.has_centre]
    if not (mass := sum(row.mass_kg for row in placed)):
        return np.full(3, np.nan)
    return np.sum([row.mass_kg * np.nan_to_num(row.at_m) for row in placed], axis=0) / mass


def mark_totals(worksheets: Sequence[Sequence[Row]]) -> None:
    """Mark each row that is the sum of others: of those above or below it, or of a group."""
    every = [row for rows in worksheets for row in rows]
    found = -1
    while found < (found := sum(row.is_total for row in every)):
        for rows in worksheets:
            _mark_sums(rows)
            _mark_sums(rows[::-1])
        if found == sum(row.is_total for row in every):
            for rows in worksheets:
                _mark_groups_of_one(rows)
    _mark_repeats(worksheets)
    for rows in worksheets:
        _mark_conversions(rows)
    # A subtotal is in no doubt if the sheet's own total comes right only without it.
    summed = {each for row in every if row.is_total and row.may_be_total for each in row.sums}
    for row in every:
        if row.is_total and summed.issuperset(row.sums):
            row.doubt = ""


def _mark_conversions(rows: Sequence[Row]) -> None:
    """A total may be given again in the next row, in a unit that its name states."""
    units = [unit for unit in UNITS.values() if unit.kind == "mass"]
    for total, row in pairwise(rows):
        words = f"_{as_key(row.name)}_" if total.is_total and not row.is_total else ""
        named = [u for u in units if any(f"_{each}_" in words for each in (*u.spellings, "tons"))]
        # Its figure was read in the column's unit, which may be any.
        masses = (total.mass_kg / own.size * column.size for own in named for column in units)
        if any(math.isclose(row.mass_kg, mass, rel_tol=2 * _ROUNDING) for mass in masses):
            row.is_total, row.sums, row.doubt = True, total.sums, ""
            row.mass_kg, row.at_m = total.mass_kg, total.at_m


def _mark_groups_of_one(rows: Sequence[Row]) -> None:
    """Where every other item has a subtotal, two like rows are a lone item and its subtotal."""
    totals = [row for row in rows if row.is_total and row.sums]
    summed = {each for row in totals for each in row.sums}
    loose = [r for r in rows if not (r.is_total or r.may_be_total or r.is_margin or r in summed)]
    if not totals or len(loose) % 2 or any(row.may_be_total for row in totals):
        return
    pairs = list(zip(loose[::2], loose[1::2], strict=True))
    for a, b in pairs:
        twins = set(a.name.casefold().split()) & set(b.name.casefold().split())
        if twins or not (a.has_centre and a.mass_kg == b.mass_kg and _same_centre(a, [b])):
            return
    leads = rows.index(totals[0]) < rows.index(totals[0].sums[0])
    for total, item in pairs if leads else (pair[::-1] for pair in pairs):
        total.is_total, total.sums, total.doubt = True, [item], _TAKEN


def _runs(rows: Sequence[Row]) -> Iterator[tuple[int, list[Row], list[tuple[int, float, bool]]]]:
    """Each row's index, the items before it, and the runs of those that end at it.

    A run is its first item's index, its mass, and whether it starts where a total's might: at the
    top, or after a heading, an empty row or another total.
    """
    items: list[Row] = []
    sums, starts = [0.0], [0]
    for index, row in enumerate(rows):
        last = rows[index - 1]
        if index and (last.block != row.block or last.is_total or not last.is_placed):
            starts += [len(items)] * (starts[-1] != len(items))
        if not row.is_total:
            natural = dict.fromkeys([*starts[:-_MOST_RUNS:-1], 0], True)
            others = range(len(items) - 2, max(0, len(items) - _MOST_RUNS), -1)
            firsts = natural | {first: False for first in others if first not in natural}
            runs = [(f, sums[-1] - sums[f], whole) for f, whole in firsts.items() if f < len(items)]
            yield index, items, runs
        if not row.is_total:  # the caller may just have marked it
            items.append(row)
            sums.append(sums[-1] + row.mass_kg)


def _same_mass(row: Row, mass_kg: float, count: int) -> bool:
    rounding = min(row.step_kg * (1 + math.sqrt(count)) / 2, _ROUNDING * abs(mass_kg))
    return bool(mass_kg) and abs(row.mass_kg - mass_kg) <= rounding + 1e-9 * abs(mass_kg)


def _same_centre(row: Row, members: Sequence[Row]) -> bool:
    return not (np.abs(row.at_m - centre_of(members)) > _SAME_CENTRE_M).any()


def _near_centre(row: Row, members: Sequence[Row]) -> bool:
    """Whether it is within a tenth of their spread, as a total's is that lacks a few of them."""
    places = np.array([each.at_m[::2] for each in members if each.has_centre])
    reach = np.maximum(np.ptp(places, axis=0) / 10, _SAME_CENTRE_M)
    return bool((np.abs(row.at_m - centre_of(members))[::2] <= reach).all())


def _spread(members: Sequence[Row]) -> bool:
    """Whether they lie so far apart that to be at their centre is no accident of layout."""
    places = np.array([row.at_m[::2] for row in members if row.has_centre]).reshape(-1, 2)
    return len(places) > 1 and bool(np.ptp(places, axis=0).max() > 4 * _SAME_CENTRE_M)


def _mark_sums(rows: Sequence[Row]) -> None:
    for index, items, runs in _runs(rows):
        row, after = rows[index], rows[index + 1 : index + 2]
        ends_block = all(r.block != row.block or r.is_total or r.may_be_total for r in after)
        for first, mass, whole in runs:
            if row.is_margin or not _same_mass(row, mass, len(items) - first):
                continue
            members = items[first:]
            if not all(each.is_placed for each in members):
                continue  # one of them is a total too, which has yet to be found
            if len(members) == 1:  # two like items are common, so only a name tells
                alike = row.has_centre and _same_centre(row, members)
                named = row.may_be_total and not members[0].may_be_total
                row.is_total = named and (alike or not row.has_centre)
            elif row.named_total or (whole and (row.may_be_total or not row.has_centre)):
                row.is_total = True
            elif not row.has_centre:
                continue
            elif _same_centre(row, members) and _spread(members):
                row.is_total = True
                if len(members) < 3 and not (whole and ends_block):
                    row.doubt = _TAKEN
            elif whole and ends_block and (len(members) > 2 or _same_centre(row, members)):
                row.doubt = 'is counted as an item. If it is their total, put "total" in its name'
            if row.is_total or row.doubt:
                row.sums = members
            if row.is_total:
                row.doubt = row.doubt if row.doubt == _TAKEN else ""
                break


def _mark_repeats(worksheets: Sequence[Sequence[Row]]) -> None:
    """A summary repeats the sums of groups or worksheets, away from their rows."""
    every = [row for rows in worksheets for row in rows]
    groups: dict[str, list[Row]] = {}
    for row in (row for row in every if not row.is_total):
        groups.setdefault(row.group.casefold(), []).append(row)
    known = [*groups.items(), *((row.name.casefold(), row.sums) for row in every if row.is_total)]
    known += [("", [row for row in rows if not row.is_total]) for rows in worksheets]
    known.append(("", [row for row in every if not row.is_total]))
    for name, members in known:
        members = [each for each in members if not each.is_total]
        mass, inside = sum(each.mass_kg for each in members), set(members)
        for row in every:
            if row in inside or row.is_total or not _same_mass(row, mass, len(members)):
                continue
            named = row.named_total or bool(name and row.name and row.name.casefold() in name)
            if named or (_spread(members) and _same_centre(row, members)):
                row.is_total, row.sums, row.doubt = True, members, ""
    # The total of a summary, with something added to it there, is the sum of every item.
    placed = [row for row in every if not row.is_total and not row.may_be_total]
    for row in every:
        if row.may_be_total and not row.is_total:
            row.is_total = _same_mass(row, sum(each.mass_kg for each in placed), len(placed))
            row.sums = placed if row.is_total else row.sums


def _follows_total(rows: Sequence[Row], index: int) -> bool:
    """Whether a row ends the sheet, with only totals from the last item on, as a condition may."""
    return rows[index - 1].is_total and all(r.may_be_total for r in rows[index + 1 :])


def _stands_under_the_total(rows: Sequence[Row], index: int) -> bool:
    """Whether a row as heavy as the boat comes after the last "Total", as a target's does."""
    last = next((at for at in range(len(rows) - 1, -1, -1) if rows[at].is_total), index)
    if last >= index or not re.search(rf"(?i)^\W*(grand )?({_TOTAL})", rows[last].name):
        return False
    whole = sum(row.mass_kg for row in rows[:last] if not row.is_total)
    is_subtotal = re.match(r"(?i)\W*(sub|sous|zwischen)", rows[last].name)
    return not is_subtotal and rows[index].mass_kg > (1 - _OUTDATED) * whole > 0


def is_outdated_sum(row: Row, members: Sequence[Row]) -> bool:
    """Whether the row is near enough to these, in mass and centre, to have once been their sum."""
    mass = sum(each.mass_kg for each in members)
    placed = any(each.has_centre for each in members)
    near = abs(row.mass_kg - mass) < _OUTDATED * abs(mass)
    return near and placed and (not row.has_centre or _near_centre(row, members))


def question_totals(rows: Sequence[Row]) -> None:
    """Warn where a worksheet's own totals differ from the sums of its rows, or are in doubt."""
    for index, items, runs in _runs(rows):
        row = rows[index]
        sums = [(mass, first) for first, mass, whole in runs if whole and mass]
        if below := sum(each.mass_kg for each in rows[index + 1 :] if not each.is_total):
            sums += [(below, -1)] * (not items and not row.has_centre)
        if row.is_margin or row.doubt or not sums:
            continue
        mass, first = min(sums, key=lambda run: abs(run[0] - row.mass_kg))
        near = abs(row.mass_kg / mass - 1) < _OUTDATED
        members = items[first:] if near and first >= 0 else []
        central = row.has_centre and _spread(members) and _near_centre(row, members)
        said = f'{row.place}: "{row.name}" is {row.mass_kg:,.6g} kg, but the rows'
        bare = re.fullmatch(rf"(?i)\W*({_TOTAL})( mass| weight)?\W*", row.name)
        if row.may_be_total and (
            bare or central or not row.has_centre or (near and row.named_total)
        ):
            row.is_total = True
            warn(
                f"{said} that it seems to sum come to {mass:,.6g} kg. It is left out, and they "
                "are counted. Check the sheet's sum."
            )
        elif row.named_total or (near and row.may_be_total and row.name != row.group):
            warn(
                f"{said} above it come to {mass:,.6g} kg, so it is counted as an item. If it is "
                "a total, correct it; if not, rename it."
            )
        elif row.mass_kg > (1 - _OUTDATED) * mass and _stands_under_the_total(rows, index):
            warn(
                f"{said} above it come to {sum(each.mass_kg for each in items):,.6g} kg, "
                "and it is in no total. It is counted as an item. If it is there for comparison, "
                "delete it."
            )
        elif (
            central
            and (len(members) > 2 or row is rows[-1])
            and (abs(row.mass_kg / mass - 1) < _OUTDATED / 5 or _follows_total(rows, index))
        ):
            warn(
                f"{said} above it come to nearly that, {mass:,.6g} kg, at about that centre. It is "
                "counted as an item. If it is their total, correct it."
            )
    for row in rows:
        if row.doubt:
            others = f"{len(row.sums)} rows" if len(row.sums) > 1 else "row"
            warn(
                f'{row.place}: "{row.name}" weighs as much as the {others} beside it, '
                f"and {row.doubt}."
            )
        elif row.sums and not _same_centre(row, row.sums):
            x, y, z = centre_of(row.sums)
            warn(
                f'{row.place}: the centre of "{row.name}" is not that of the rows that it sums, '
                f"x = {x:.3f}, y = {y:.3f}, z = {z:.3f} m, which is used. Check the sheet's sum."
            )
