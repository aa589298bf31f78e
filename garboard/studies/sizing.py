"""The lightest laminates, plates and sections in stock that pass the scantling rule."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.boat.structure import boat_scantlings, lacks_structure
from garboard.boat.writing import toml_text
from garboard.core.checks import Check, worst_status
from garboard.core.files import write_text
from garboard.core.results import Document, Figure, Result
from garboard.errors import collect_warnings
from garboard.fem import editions
from garboard.fem.mass import mass_kg, panel_area_m2, pieces_of
from garboard.fem.materials.laminate import Laminate, Ply, total
from garboard.fem.rules.outcome import StiffenerOutcome
from garboard.fem.sizing import Choice, Sizing, size_structure
from garboard.fem.structure import Structure
from garboard.studies.scantlings.checks import part_name
from garboard.studies.scantlings.tables import panel_values, tables_of

NOTES = (
    "This is a proposal: the other studies use the laminates of the boat file. The panels of a "
    "zone that shared a laminate still share one. The stiffest plies lie at the surfaces, and the "
    "inner skin is the outer one, or has one ply fewer.",
    "The boat's mass is corrected for the change in its structure, and the choice repeated until "
    "it stands. The waterline and the spacings are held. Only the rule's local checks count: "
    "print-through, welding distortion, joints and the hull girder may call for more.",
)


def lacks_stock(boat: Boat) -> str | None:
    """What to add if the boat has no stock or no structure to size, or else None."""
    if not (boat.spec.structure and boat.spec.structure.stock):
        return "there is no stock to size from. Add [structure.stock]."
    return lacks_structure(boat)


@study("Sizing", order=410, lacks=lacks_stock)
def sizing(boat: Boat) -> Result:
    """Find the lightest laminate or plate for each zone, from a stock, that passes the rule."""
    given = boat_scantlings(boat)
    found = size_structure(given.structure, given.rule.craft)
    sized = found.scantlings
    before, after = (mass_kg(s, pieces_of(s)) for s in (given.structure, sized.structure))
    saving = before - after if before and after else None
    laminates = [_choice_row(choice, found) for choice in found.choices]
    sections = list(_section_rows(given.structure, found))
    rounds = [{"round": n, **step._asdict()} for n, step in enumerate(found.rounds, start=1)]
    weighed = [row for row in laminates if row["given_mass_kg"] and row["mass_kg"]]
    text = _as_toml([choice.new for choice in found.choices if choice.new])
    # It is the proposal that is in doubt and not the boat, so this is no warning.
    with collect_warnings() as doubts:
        editions.warn_of_disagreement(sized, editions.by_2008(sized))
    return Result(
        summary=" ".join([_summary(found, before, after), *doubts]),
        values={
            "structure_mass_kg": after,
            "given_structure_mass_kg": before,
            "saving_kg": saving,
            "plating_mass_kg": total(row["mass_kg"] for row in laminates),
            "given_plating_mass_kg": total(row["given_mass_kg"] for row in laminates),
            "boat_mass_kg": sized.rule.craft.mass_kg,
            "laminates": laminates,
            "sections": sections,
            "panels": [panel_values(outcome, {}) for outcome in sized.panels.values()],
        },
        tables=list(
            tables_of(
                ("laminates", "Lightest plating", laminates, "From the inside to the outside."),
                ("sections", "Stiffeners on that plating", sections, ""),
                ("rounds", "Mass and pressure, round by round", rounds, ""),
            )
        ),
        figures=[Figure("masses", "Mass of the plating", partial(_plot, weighed), (7, 3))]
        if weighed
        else [],
        documents=[Document("sized.toml", "Sized laminates", lambda path: write_text(path, text))],
        checks=[_unsized(c, sized.rule.title) for c in found.choices if c.new is None],
        notes=NOTES,
    )


def _plot(rows: list[dict[str, Any]], canvas: Any) -> None:
    axes, places = canvas.subplots(), np.arange(len(rows))
    for shift, key, words in ((-0.2, "given_mass_kg", "as given"), (0.2, "mass_kg", "lightest")):
        axes.barh(places + shift, [row[key] for row in rows], 0.4, label=words)
    axes.set_yticks(places, [f"{row['zone'].replace('_', ' ')}: {row['replaces']}" for row in rows])
    axes.set(xlabel="Mass (kg)")
    axes.invert_yaxis()
    axes.legend()


def _unsized(choice: Choice, edition: str) -> Check:
    return Check.not_assessed(
        f"Sizing of the {choice.zone.replace('_', ' ')} ({choice.old.name})",
        "Nothing in stock passes, so the laminate as given is kept. Add thicker plates or cores, "
        "raise most_plies, or add stiffeners.",
        edition=edition,
    )


def _choice_row(choice: Choice, found: Sizing) -> dict[str, Any]:
    area, laminate = sum(map(panel_area_m2, choice.panels)), choice.new or choice.old
    outcomes = (found.scantlings.panels[panel.name] for panel in choice.panels)
    worst = max(outcomes, key=lambda outcome: outcome.utilisation or 0)
    return {
        "zone": choice.zone,
        "replaces": choice.old.name,
        "plies": str(choice.new) if choice.new else "nothing in stock passes",
        "thickness_mm": laminate.thickness_mm,
        "area_m2": area,
        "given_mass_kg": choice.old.mass_kg_m2 and area * choice.old.mass_kg_m2,
        "mass_kg": laminate.mass_kg_m2 and area * laminate.mass_kg_m2,
        "utilisation": worst.utilisation,
        "governing": worst.governing and worst.governing.name,
    }


def _section_rows(given: Structure, found: Sizing) -> Iterator[dict[str, Any]]:
    groups: dict[tuple[str, str | None], list[StiffenerOutcome]] = defaultdict(list)
    for stiffener in given.stiffeners:
        outcome = found.scantlings.stiffeners[stiffener.name]
        groups[part_name(stiffener), stiffener.section].append(outcome)
    for (part, old), outcomes in groups.items():
        worst = max(outcomes, key=lambda outcome: outcome.utilisation or 0)
        yield {
            "part": part,
            "replaces": old,
            "section": outcomes[0].member.section,
            "utilisation": worst.utilisation or None,
            "governing": worst.governing and worst.governing.name,
            "status": worst_status(outcome.status for outcome in outcomes),
        }


def _summary(found: Sizing, before: float | None, after: float | None) -> str:
    text = (
        f"The lightest structure in stock weighs {after:,.0f} kg" if after else "Sized from stock"
    )
    if before and after:
        change = f"{abs(before - after):,.0f} kg ({abs(100 - 100 * after / before):.0f} %)"
        text += f", {change} {'less' if after <= before else 'more'} than as given"
    if (layout := found.scantlings.structure.layout) and layout.unplated:
        area = sum(piece.area_m2 for piece in layout.unplated)
        zones = dict.fromkeys(piece.zone.replace("_", " ") for piece in layout.unplated)
        text += (
            f". Not sized or weighed: {area:.3g} m² of the {' and '.join(zones)}, in no panel "
            "(`garboard scantlings` says what to add)"
        )
    if kept := sum(choice.new is None for choice in found.choices):
        text += f". Nothing in stock passes for {kept} of {len(found.choices)} laminates"
    if failing := sum(o.status == "fail" for o in found.scantlings.stiffeners.values()):
        text += f". On that plating {failing} stiffeners fail: list stronger sections in the stock"
    return f"{text}."


def _as_toml(laminates: list[Laminate]) -> str:
    layers = {laminate.name: list(map(_layer, laminate.plies)) for laminate in laminates}
    return toml_text({"laminates": layers}).lstrip()


def _layer(ply: Ply) -> str | dict[str, Any]:
    if ply.thickness_mm == ply.material.thickness_mm:
        return ply.material.name
    return {"material": ply.material.name, "thickness_mm": ply.thickness_mm}
