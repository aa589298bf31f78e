"""Finite-element stresses under the rule's pressures, beside the rule's own."""

from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.boat.structure import boat_scantlings, lacks_structure
from garboard.core import progress
from garboard.core.files import safe_name
from garboard.core.phrases import listed
from garboard.core.results import Document, Result
from garboard.core.spec import validate
from garboard.errors import InputError, LimitError, MissingDataError, assume, suggest, warn
from garboard.fem.comparison.analysis import (
    Analysis,
    analyse_panel,
    analyse_stiffened,
    stiffened_mesher,
)
from garboard.fem.comparison.checks import fem_checks
from garboard.fem.comparison.spec import BUCKLING_FACTOR, Export, FemSpec, Level
from garboard.fem.comparison.validity import validity_notes, validity_warnings
from garboard.fem.decks.calculix import calculix_deck
from garboard.fem.decks.nastran import nastran_deck
from garboard.fem.rules.outcome import PanelOutcome
from garboard.fem.scantlings import Scantlings
from garboard.fem.shell.model import MAX_ELEMENTS, Model
from garboard.fem.shell.solve import MeshError
from garboard.fem.shell.threads import one_thread
from garboard.studies.fem import pictures, tables

USUAL_PANELS = 80
METHOD = (
    "Statics with four-node laminated shells, which include transverse shear. Stresses are "
    "recovered at the nodes, so those at a clamped edge are the edge's own. Those within a fifth "
    "of a panel's width of its corners are left out, as they depend on the mesh.",
    "Utilisation is stress over the rule's design stress, for the worst ply and component in fibre "
    "axes, core shear included. The failure index is the same against breaking strength, or a "
    "metal's yield. Each error is the change from a mesh half as fine.",
    "Where the linear solution is in doubt, a panel is solved again with large deflections, and "
    "the higher stresses stand. Shapes are perfect and materials elastic. Left out: wrinkling, "
    "which the rule checks, joints, openings, hull-girder bending and point loads.",
)
SUPPORTS = {
    "panel": "Each panel is clamped all round, in its plane too. A curved one then works as an "
    "arch, which needs supports that do not spread: the bottom and slice levels test that.",
    "bottom": "The bottom is clamped at its two ends and along its upper edges.",
    "slice": "The slice is clamped at its two ends, and every zone is loaded at once.",
}
STIFFENED = (
    "Deflections and plating stresses include the bending of the stiffeners, which the rule treats "
    "apart. Stiffener stresses are taken half a web's height from each joint."
)


def lacks_panels(boat: Boat) -> str | None:
    """What to add if the boat has no panel to analyse, or else None."""
    structure = boat.spec.structure
    cut = structure and ((structure.zones and boat.has_hull) or structure.panels_file)
    if not (cut or boat.spec.panels):
        return "there are no panels. Add [[panels]], or a hull and the zones of [structure]."
    return lacks_structure(boat)


@study("Finite elements", order=420, lacks=lacks_panels)
def fem(
    boat: Boat,
    *,
    level: Level | None = None,
    panels: str | None = None,
    x_m: Sequence[float] | None = None,
    mesh_size_mm: float | None = None,
    export: Export | None = None,
) -> Result:
    """Check the plating by finite elements, and compare it with the scantling rule.

    Parameters
    ----------
    level
        Each panel clamped (the default), a stiffened bottom, or a slice of the whole hull.
    panels
        Names, zones or patterns, such as "B3.*,side". Default: the bottom and all typed panels.
    x_m
        The length of hull to analyse, as aft,forward in the hull's own axes.
    mesh_size_mm
        The mean side of an element.
    export
        Which models get CalculiX and Nastran decks in the output folder. Default: the governing.
    """
    if reason := lacks_panels(boat):
        raise MissingDataError(f"{boat.source}: {reason}")
    names = panels and [name.strip() for name in panels.split(",") if name.strip()]
    options = {
        "level": level,
        "panels": names,
        "x_m": x_m,
        "mesh_size_mm": mesh_size_mm,
        "export": export,
    }
    given = {key: value for key, value in options.items() if value is not None}
    spec = validate(FemSpec, dict(boat.spec.fem or {}) | given, "The options of fem")
    with one_thread():
        return _result(boat_scantlings(boat), spec)


def _result(scantlings: Scantlings, spec: FemSpec) -> Result:
    _list_assumptions(spec)
    analyses, skipped = _analyse(scantlings, spec)
    findings = [finding for analysis in analyses for finding in analysis.panels]
    values = tables.values(analyses)
    return Result(
        summary=_summary(analyses, spec.level),
        values={"level": spec.level, **values},
        tables=tables.tables(analyses, values),
        figures=pictures.figures(analyses),
        fields=pictures.fields(scantlings, analyses),
        documents=list(_decks(analyses, spec)),
        checks=fem_checks(scantlings, analyses, skipped, spec),
        notes=[
            SUPPORTS[spec.level],
            *([] if spec.level == "panel" else [STIFFENED]),
            *METHOD,
            *validity_notes(findings),
        ],
        warnings=validity_warnings(findings),
    )


def _list_assumptions(spec: FemSpec) -> None:
    if spec.level == "panel":
        assume("Each panel is clamped all round, on supports that do not move (fem.level).")
        if not spec.panels:
            assume("Only the bottom's panels and the typed ones are analysed (fem.panels).")
    if not spec.mesh_size_mm:
        across = "24" if spec.level == "panel" else "12 to 20"
        assume(f"The mesh has {across} elements across a panel (fem.mesh_size_mm).")
    if not spec.least_buckling_factor:
        assume(
            f"Plating must stand {BUCKLING_FACTOR:g} times its pressure before it buckles "
            "(fem.least_buckling_factor)."
        )


def _analyse(scantlings: Scantlings, spec: FemSpec) -> tuple[list[Analysis], dict[str, str]]:
    """The solved models, and why any chosen panel has none."""
    least = spec.least_buckling_factor or BUCKLING_FACTOR
    if spec.level != "panel":
        if spec.panels:
            warn(f'A choice of panels does not apply to level "{spec.level}". Use x_m.')
        mesher = stiffened_mesher(scantlings, spec.level, spec.x_m, spec.mesh_size_mm)
        return [analyse_stiffened(scantlings, mesher, least)], {}
    chosen = _chosen(scantlings, spec)
    if size := spec.mesh_size_mm:
        elements = sum(o.member.length_mm * o.member.width_mm for o in chosen) / size**2
        if elements > 4 * MAX_ELEMENTS:
            raise LimitError(
                f"A mesh of {size:g} mm gives these panels {elements:,.0f} elements, and the limit "
                f"is {4 * MAX_ELEMENTS:,}. Raise mesh_size_mm, or choose fewer panels."
            )
    analyses, skipped = [], {}
    for outcome in progress.track(chosen, "Finite elements"):
        if outcome.pressure_kpa is None:
            skipped[outcome.name] = outcome.pressure.caveat
            continue
        try:
            analyses.append(analyse_panel(scantlings, outcome.name, size, least))
        except MeshError as error:
            skipped[outcome.name] = str(error)
    return analyses, skipped


def _chosen(scantlings: Scantlings, spec: FemSpec) -> list[PanelOutcome]:
    outcomes = list(scantlings.panels.values())
    if spec.x_m:
        aft, fore = spec.x_m
        outcomes = [
            o for o in outcomes if o.member.centre_m and aft <= o.member.centre_m[0] <= fore
        ]
        if not outcomes:
            raise InputError(
                f"fem.x_m: no panel cut from the hull has its centre from {aft:g} to {fore:g} m. "
                "Widen or move the range."
            )
    if not spec.panels:
        return _usual(outcomes)
    wanted = set()
    for word in spec.panels:
        found = {
            o.name for o in outcomes if word in (o.name, o.member.zone) or fnmatchcase(o.name, word)
        }
        if not found:
            known = [*{o.member.zone: 0 for o in outcomes}, *(o.name for o in outcomes)]
            raise InputError(
                f'fem.panels: no panel or zone matches "{word}". {suggest(word, known)}'
            )
        wanted |= found
    return [outcome for outcome in outcomes if outcome.name in wanted]


def _usual(outcomes: list[PanelOutcome]) -> list[PanelOutcome]:
    """The bottom and the typed panels; of very many, those of highest utilisation by the rule."""
    usual = [
        o for o in outcomes if o.member.zone == "bottom" or o.member.grid_m is None
    ] or outcomes
    if len(usual) <= USUAL_PANELS:
        return usual
    warn(
        f"Of {len(usual)} panels, only the {USUAL_PANELS} of highest utilisation by the rule are "
        'analysed. Set fem.panels = ["*"] for all.'
    )
    kept = {o.name for o in sorted(usual, key=lambda o: -(o.utilisation or 0))[:USUAL_PANELS]}
    return [outcome for outcome in usual if outcome.name in kept]


def _decks(analyses: list[Analysis], spec: FemSpec) -> Iterator[Document]:
    chosen = {"all": analyses, "governing": tables.by_utilisation(analyses)[:1], "none": []}
    stems: set[str] = set()
    for analysis in chosen[spec.export]:
        model = analysis.model
        stem = safe_name(f"fem_{model.name if spec.level == 'panel' else spec.level}")
        stem += f"_{len(stems)}" if stem.lower() in stems else ""
        stems.add(stem.lower())
        for ending, solver, deck in (
            ("inp", "CalculiX", calculix_deck),
            ("bdf", "Nastran", nastran_deck),
        ):
            title = f"{solver} deck of {model.name}"
            yield Document(f"{stem}.{ending}", title, partial(_write, deck, model))


def _write(deck: Callable[[Model], str], model: Model, path: Path) -> None:
    path.write_text(deck(model), encoding="ascii")


def _summary(analyses: Sequence[Analysis], level: str) -> str:
    findings = [finding for analysis in analyses for finding in analysis.panels]
    if not findings:
        return "No panel could be analysed."
    worst = max(findings, key=lambda f: (f.fine.utilisation or 0, f.fine.stress_mpa))
    what = f"{len(findings)} clamped panels"
    words = f"Of {what}, " if level == "panel" else f"In the {analyses[0].model.name}, "
    words += f"{worst.name} governs, at "
    words = words if len(findings) > 1 else f"Panel {worst.name} is at "
    words += f"{worst.fine.stress_mpa:.1f} MPa"
    words += f" (the rule gives {worst.rule.stress_mpa:.1f} MPa)" if worst.rule.stress_mpa else ""
    words += f" and a utilisation of {worst.fine.utilisation:.2f}" if worst.fine.utilisation else ""
    if snapping := [f.name for f in findings if (f.snap_factor or 1) < 1]:
        words += f". The design pressure snaps through {listed(snapping)}"
    if unsafe := [finding.name for finding in findings if finding.rule_unsafe]:
        return f"{words}. The rule errs on the unsafe side in {listed(unsafe)}."
    if any(finding.stress_ratio is None for finding in findings):
        return f"{words}."
    return f"{words}. The rule is safe wherever the margin matters."
