"""Bending, shear and slenderness of a stiffener, for both editions."""

from collections.abc import Callable, Iterator, Sequence

from garboard.fem.materials.laminate import Section
from garboard.fem.materials.material import Material
from garboard.fem.rules.beam import Beam, Part
from garboard.fem.rules.outcome import Criterion, rounded_up
from garboard.fem.rules.strip import Design

# Width over thickness, 2008: a flat bar or free flange, a web, and a top hat's crown.
SLENDERNESS_2008 = {
    "glass": (8.0, 30.0, 21.0),
    "carbon": (13.0, 40.0, 35.0),
    "aluminium": (12.0, 40.0, 25.0),
    "steel": (15.0, 50.0, 40.0),
    "wood": (10.0, 40.0, 25.0),
}
# Below this share of its design stress, a web or crown may be more slender (11.7.2).
LIGHTLY_STRESSED = 0.8
# The greatest moment, as a share of P s l².
END_MOMENTS = {"fixed": 1 / 12, "partly_fixed": 1 / 10, "simple": 1 / 8}


def slenderness_2008(material: Material) -> tuple[float, float, float]:
    """The limits of width over thickness.

    An unlisted material takes those of glass, the tightest.
    """
    return SLENDERNESS_2008.get(material.family or "", SLENDERNESS_2008["glass"])


def bending(
    beam: Beam, moment_nm: float, design: Design, ends: str, either_way: bool = False
) -> Iterator[Criterion]:
    """The bending criteria of the profile and its plating.

    Unless the ends are fixed, mid-span sags as much. With `either_way` the profile bears the moment
    in both senses even so.
    """
    for name, in_plating in (("bending stress", False), ("stress in attached plating", True)):
        reverses = ends != "fixed" or (either_way and not in_plating)
        moments = [moment_nm, -moment_nm] if reverses else [moment_nm]
        pairs = [
            (*pair, part)
            for part in beam.parts
            if (part.role == "plating") == in_plating
            for moment in moments
            for pair in _stresses(beam, part, moment, design)
        ]
        if pairs:
            stress, allowed, worst = max(pairs, key=lambda pair: pair[0] / pair[1])
            cure = "Deepen the web or strengthen the " + ("plating" if in_plating else "flange")
            advice = f"{cure}, for {rounded_up(stress / allowed)} times the section modulus."
            walls = [beam.plating] if in_plating else beam.section.walls
            unconfirmed = dict.fromkeys(note for wall in walls for note in wall.unconfirmed)
            is_laminated = any(len(wall.plies) > 1 for wall in walls)
            ply = f"{worst.ply.material.name} in the {worst.role}" if is_laminated else ""
            yield Criterion(
                name, stress, allowed, "MPa", "stiffeners", advice, "", tuple(unconfirmed), ply=ply
            )


def _stresses(beam: Beam, part: Part, moment: float, design: Design) -> list[tuple[float, float]]:
    tension, compression = design(part.ply.material).along(part.angle_deg)
    return [(abs(s), tension if s > 0 else compression) for s in beam.stresses(part, moment)]


def web_shear(beam: Beam, force_n: float, design: Design) -> Criterion:
    """The criterion of shear in the web.

    One material takes the mean stress. Mixed ones take the peak, shared by shear modulus.
    """
    webs = [part for part in beam.parts if part.role == "web"]
    limits = [design(part.ply.material).shear_along(part.angle_deg) or 0 for part in webs]
    if not all(limits):
        note = "The web's shear strength is not known. Give its material shear_mpa."
        return Criterion("web shear", None, None, note=note)
    moduli = [part.ply.material.g_along(part.angle_deg) for part in webs]
    mean_modulus = sum(g * p.width_mm for g, p in zip(moduli, webs, strict=True)) / beam.web_mm
    allowed = mean_modulus * min(limit / g for limit, g in zip(limits, moduli, strict=True))
    mixed = len({part.ply.material for part in beam.parts if part.role != "plating"}) > 1
    is_fibre = beam.section.web.main_material.kind == "ply"
    stress = beam.web_shear_mpa(force_n) if mixed or is_fibre else force_n / beam.web_area_cm2 / 100
    advice = f"Raise the web area to {rounded_up(beam.web_area_cm2 * stress / allowed)} cm²."
    unconfirmed = beam.section.web.unconfirmed
    return Criterion("web shear", stress, allowed, "MPa", "stiffeners", advice, "", unconfirmed)


def slenderness(
    section: Section,
    limits_of: Callable[[Material], tuple[float, float, float]],
    stresses: Sequence[Criterion],
) -> Iterator[tuple[Material, Criterion]]:
    """Each wall's width over its own thickness, with the material that sets its limit.

    A web gains from its margin in shear among `stresses`, and a crown from that in bending.
    """
    margins = {criterion.name: criterion.factor or 0 for criterion in stresses}
    reliefs = [
        margin**0.5 if margin * LIGHTLY_STRESSED > 1 else 1
        for margin in (1, margins.get("web shear", 1), margins.get("bending stress", 1))
    ]
    walls = [("web", section.web, section.height_mm, 1 if section.flange else 0)]
    if section.flange and section.shape == "top_hat":
        walls += [("crown", section.flange, section.flange_mm, 2)]
    elif section.flange:
        outstand = section.flange_mm / (2 if section.shape == "tee" else 1)
        walls += [("flange", section.flange, outstand, 0)]
    for name, wall, width_mm, column in walls:
        limit = limits_of(wall.main_material)[column] * reliefs[column]
        advice = f"Make the {name} of {section.name} {rounded_up(width_mm / limit)} mm thick."
        ratio = width_mm / wall.thickness_mm
        criterion = Criterion(f"{name} slenderness", ratio, limit, "", "stiffeners", advice)
        yield wall.main_material, criterion._replace(under_load=bool(column and stresses))
