"""Meshes, solves and measures panels, stiffened bottoms and slices under the rule's pressures."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from garboard.core import progress
from garboard.errors import InputError, MissingDataError, assume, warn
from garboard.fem.comparison.findings import Finding, PanelFinding, PeakStresses
from garboard.fem.comparison.snap import large_deflection
from garboard.fem.comparison.spec import BUCKLING_FACTOR
from garboard.fem.comparison.stresses import Limits, PatchStresses, Strained
from garboard.fem.layout.cut import Layout
from garboard.fem.materials.material import Strengths
from garboard.fem.mesh.network import Network, join_plates
from garboard.fem.mesh.panel import panel_model
from garboard.fem.mesh.stiffened import StiffenedMesher
from garboard.fem.mesh.surface import panel_surface
from garboard.fem.rules.outcome import PanelOutcome, Sheet
from garboard.fem.scantlings import Scantlings
from garboard.fem.shell.model import Model, Patch
from garboard.fem.shell.solve import MeshError, Solution, solve

CORNER_SHARE = 0.2  # of a panel's width
JOINT_SHARE = 0.5  # of a stiffener's height
USUAL_BAYS = 3
SLIVER_BAY = 1 / 3  # of the usual bay: so short a one at the stem has no room for stiffeners
SHELL = ("bottom", "side", "deck", "wet_deck")


@dataclass(frozen=True, eq=False)
class Analysis:
    """One solved model. `load_n` and `reaction_n` are resultants along x, y and z."""

    model: Model
    patches: Sequence[PatchStresses]
    panels: Sequence[PanelFinding]
    stiffeners: Sequence[Finding]
    load_n: np.ndarray
    reaction_n: np.ndarray
    imbalance: float
    buckling_factor: float | None

    @classmethod
    def of(
        cls,
        solution: Solution,
        patches: Sequence[PatchStresses],
        panels: Sequence[PanelFinding],
        stiffeners: Sequence[Finding],
        buckling_factor: float | None,
    ) -> Analysis:
        """An analysis that keeps a solution's results, but not its large matrix factors."""
        load, reaction = (forces[:, :3].sum(0) for forces in (solution.loads, solution.reactions))
        balance = load, reaction, solution.imbalance
        return cls(solution.model, patches, panels, stiffeners, *balance, buckling_factor)


def analyse_panel(
    scantlings: Scantlings,
    name: str,
    size_mm: float | None = None,
    least_factor: float = BUCKLING_FACTOR,
) -> Analysis:
    """One panel, clamped all round. The rule must have a pressure for it.

    Where it may snap through, its load path is followed to `least_factor` times that pressure. The
    large-deflection stresses then stand if they are the higher. A flat panel's gain from stretching
    is not taken, as it is lost where the edges can draw in.
    """
    rule = scantlings.panels[name]
    surface = panel_surface(rule.member)
    fine, coarse = (
        solve(panel_model(rule.member, rule.laminate, rule.pressure_kpa or 0, size_mm, c, surface))
        for c in (False, True)
    )
    measure = partial(_panel_peaks, scantlings, rule)
    linear = measure(fine, None)
    peaks = linear, measure(coarse, linear)
    known = None if size_mm else coarse
    large = large_deflection(rule, surface, size_mm, least_factor, measure, coarse_solution=known)
    if large and large.may_snap and large.fine and large.fine.severity > linear.severity:
        peaks = large.fine, large.coarse or large.fine
    squeeze = np.tile((-rule.laminate.solid_mm, 0, 0), (len(fine.model.quads), 1))
    finding = PanelFinding(
        rule,
        *peaks,
        fine.buckling_factor(),
        fine.buckling_factor(squeeze, highest=1e5),
        surface.misfit_mm,
        large,
    )
    return Analysis.of(fine, peaks[0].patches, [finding], [], finding.buckling_factor)


def _panel_peaks(
    scantlings: Scantlings, rule: PanelOutcome, solution: Strained, like: PeakStresses | None
) -> PeakStresses:
    patches = _stressed(scantlings, solution)
    radius = CORNER_SHARE * rule.member.width_mm
    return PeakStresses(_like(patches, like.patches) if like else patches, radius)


def stiffened_mesher(
    scantlings: Scantlings,
    level: str,
    x_m: tuple[float, float] | None = None,
    size_mm: float | None = None,
) -> StiffenedMesher:
    """A mesher for the `level` "bottom" or "slice", over the bays with their middles in `x_m`."""
    layout = scantlings.structure.layout
    if layout is None:
        raise MissingDataError(
            f'fem.level = "{level}" is cut from the hull. Add [hull] and the zones of [structure], '
            'or use level = "panel".'
        )
    if level == "slice" and (missing := [z for z in layout.missing_zones if z in SHELL]):
        warn(
            f"The slice has no {' or '.join(missing)}, for which [structure] gives no laminate. "
            "Its plating is clamped where they would join."
        )
    bays, network = _joined(scantlings, layout, ("bottom",) if level == "bottom" else SHELL, x_m)
    outcomes = [scantlings.panels[plate.panel.name] for plate in network.plates]
    if not x_m:
        _assume_bays(scantlings, outcomes)
    if unloaded := next((o for o in outcomes if o.pressure_kpa is None), None):
        warn(f"The model has no pressure on the {unloaded.member.zone}. {unloaded.pressure.caveat}")
    if any(edge.unsized for edges in network.edges for edge in edges):
        warn(
            "Stiffeners with no section are modelled as rigid supports, which flatters the rest. "
            "Name each zone's longitudinal and frame in [structure]."
        )
    aft, fore = layout.stations_x_m[bays[0] - 1], layout.stations_x_m[bays[-1]]
    return StiffenedMesher(
        f"{level} from x = {aft:.2f} to {fore:.2f} m",
        network,
        {outcome.name: outcome.laminate for outcome in outcomes},
        {outcome.name: outcome.pressure_kpa or 0 for outcome in outcomes},
        scantlings.structure.sections,
        size_mm,
    )


def _assume_bays(scantlings: Scantlings, modelled: Sequence[PanelOutcome]) -> None:
    """Say which bays were chosen. Those round the worst panel cannot always be joined."""

    def used(outcome: PanelOutcome) -> float:
        is_bottom = outcome.member.zone == "bottom" and outcome.member.grid_m is not None
        return round(outcome.utilisation or 0, 3) if is_bottom else 0.0

    if used(worst := max(scantlings.panels.values(), key=used)) > max(map(used, modelled)):
        assume(
            f"The bottom panel of highest utilisation, {worst.name}, is left out, as its bays have "
            "a sliver or cannot be joined. The worst of the rest are analysed (fem.x_m)."
        )
    else:
        assume("The bays around the bottom panel of highest utilisation are analysed (fem.x_m).")


def analyse_stiffened(
    scantlings: Scantlings, mesher: StiffenedMesher, least_factor: float = BUCKLING_FACTOR
) -> Analysis:
    """Solve a stiffened model on two meshes, and take the peaks of each member.

    The model is linear, so each panel is also tried alone for snap-through, as in `analyse_panel`.
    """
    model = mesher.model()
    progress.report("Solving the coarse mesh")
    rough = _stressed(scantlings, solve(mesher.model(coarse=True)))
    progress.report(f"Solving {len(model.quads):,} elements")
    solution = solve(model)
    patches = _stressed(scantlings, solution)
    coarse = _by_member(_like(rough, patches))
    plates = mesher.network.plates
    misfits = {p.panel.name: s.misfit_mm for p, s in zip(plates, mesher.surfaces, strict=True)}
    panels, stiffeners = [], []
    for name, fine in _by_member(patches).items():
        if rule := scantlings.panels.get(name):
            radius = CORNER_SHARE * rule.member.width_mm
            peaks = PeakStresses(fine, radius), PeakStresses(coarse[name], radius)
            measure = partial(_panel_peaks, scantlings, rule)
            large = large_deflection(
                rule, panel_surface(rule.member), None, least_factor, measure, stresses=False
            )
            panels.append(PanelFinding(rule, *peaks, misfit_mm=misfits[name], large=large))
        elif (beam := scantlings.stiffeners.get(name)) and beam.section:
            radius = JOINT_SHARE * beam.section.height_mm
            stiffeners.append(
                Finding(beam, PeakStresses(fine, radius), PeakStresses(coarse[name], radius))
            )
    order = {name: index for index, name in enumerate(scantlings.panels)}
    panels.sort(key=lambda finding: order[finding.name])
    progress.report("Finding the buckling load")
    return Analysis.of(solution, patches, panels, stiffeners, solution.buckling_factor())


def _joined(
    scantlings: Scantlings, layout: Layout, zones: Sequence[str], x_m: tuple[float, float] | None
) -> tuple[range, Network]:
    """The bays asked for, or else the few of highest utilisation whose plates line up."""
    stations = np.array(layout.stations_x_m)
    if x_m:
        middles = (stations[1:] + stations[:-1]) / 2
        inside = np.flatnonzero((middles >= x_m[0]) & (middles <= x_m[1])) + 1
        if not len(inside):
            raise InputError(
                f"fem.x_m: {x_m[0]:g} to {x_m[1]:g} m holds no frame bay. The hull runs from "
                f"x = {stations[0]:.2f} to {stations[-1]:.2f} m: widen or move the range."
            )
        choices = [range(inside[0], inside[-1] + 1)]
    else:
        used = np.zeros(len(stations))
        for plate in (plate for plate in layout.plates if plate.panel.zone == "bottom"):
            rule = scantlings.panels[plate.panel.name]
            used[plate.bay] = max(used[plate.bay], rule.utilisation or 0)
        count = min(USUAL_BAYS, len(stations) - 1)
        choices = [range(first, first + count) for first in range(1, len(stations) - count + 1)]
        choices.sort(key=lambda bays: -round(used[bays[count // 2]], 3))
        lengths = np.diff(stations)
        if lengths[-1] < SLIVER_BAY * np.median(lengths):
            choices.sort(key=lambda bays: len(lengths) in bays)
    faults = []
    for bays in choices:
        try:
            return bays, join_plates(layout, bays, zones)
        except MeshError as fault:
            faults.append(fault)
    raise MeshError(
        f"The bays cannot be joined node to node, as {faults[0]}. Set fem.x_m to a length over "
        "which the hull keeps the same chines, and its deck has no step."
    )


def _stressed(scantlings: Scantlings, solution: Strained) -> list[PatchStresses]:
    return [
        PatchStresses.of(solution, patch, elements, *_limits(scantlings, patch))
        for patch, elements in solution.model.spans()
    ]


def _like(coarse: Sequence[PatchStresses], fine: Sequence[PatchStresses]) -> list[PatchStresses]:
    return [rough.sampled_like(patch) for rough, patch in zip(coarse, fine, strict=True)]


def _by_member(patches: Sequence[PatchStresses]) -> Mapping[str, list[PatchStresses]]:
    members = defaultdict(list)
    for stressed in patches:
        if stressed.patch.part != "joint":
            members[stressed.patch.member].append(stressed)
    return members


def _limits(scantlings: Scantlings, patch: Patch) -> tuple[Limits, Sheet | None]:
    rule = scantlings.rule
    if outcome := scantlings.panels.get(patch.member):
        limits = [rule.design_stresses(ply.material) for ply in patch.laminate.plies]
        return _plating_limits(outcome, limits), outcome.sheet
    allowed = getattr(rule, "stiffener_stresses", lambda material: None)
    return [allowed(ply.material) for ply in patch.laminate.plies], None


def _plating_limits(outcome: PanelOutcome, limits: Limits) -> Limits:
    """Where the rule let a single skin go to its flexural strength, so do the elements."""
    allowed = outcome.design_stress_mpa or 0
    if outcome.laminate.cores or not all(limit and allowed > max(limit[:4]) for limit in limits):
        return limits
    return [limit and Strengths.even(allowed, limit.shear, limit.interlaminar) for limit in limits]
