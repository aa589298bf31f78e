"""A Nastran deck for linear statics: CQUAD4, PCOMP or PSHELL, MAT1, MAT2 or MAT8, SPC1 and PLOAD4.

Some solvers take a PCOMP's transverse shear stiffness as 5/6 Σ G t, in which a sandwich's skins
swamp its core. So the skins are written with the core's G1Z and G2Z. Where the cores are unlike, no
one modulus will do, and the laminate is a PSHELL whose MAT2 cards hold its whole stiffness.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from garboard.fem.decks.labels import comment, is_isotropic, numbered
from garboard.fem.materials.laminate import Laminate
from garboard.fem.materials.material import Material
from garboard.fem.shell.layup import layup_of
from garboard.fem.shell.model import Model

SUPPORTS, LOADS = 1, 2
Cell = int | float | str | None


def nastran_deck(model: Model) -> str:
    """The text of a Nastran deck. The model's nodes and elements keep their numbers, from 1."""
    laminates = numbered(patch.laminate for patch in model.patches)
    stacks = {each: stack for each in laminates if (stack := _as_plies(each))}
    materials = numbered(ply.material for stack in stacks.values() for ply in stack.plies)
    lines = [f"$ {comment(model.name)}", "$ Written by Garboard. Units: N, mm, MPa."]
    lines += ["SOL 101", "CEND", f"SPC = {SUPPORTS}", f"LOAD = {LOADS}"]
    lines += ["DISPLACEMENT = ALL", "SPCFORCES = ALL", "STRESS = ALL", "BEGIN BULK"]
    lines += [_card("PARAM", "K6ROT", 100.0), _card("PARAM", "AUTOSPC", "YES")]
    for material, number in materials.items():
        lines += [f"$ {comment(material.name)}", _material(material, number)]
    for laminate, number in laminates.items():
        lines += [f"$ {comment(laminate.name)}"]
        if laminate in stacks:
            lines += [_property(stacks[laminate], number, materials)]
        else:
            lines += _whole_section(laminate, number, len(materials) + 4 * number - 3)
    lines += [_grid(number, point) for number, point in enumerate(model.nodes_mm.tolist(), 1)]
    angles, quads = _material_angles(model).tolist(), (model.quads + 1).tolist()
    for patch, elements in model.spans():
        lines += [f"$ {comment(patch.member)} ({patch.part})"]
        isotropic = all(ply.material.kind == "metal" for ply in patch.laminate.plies)
        numbers = range(elements.start, elements.stop)
        lines += [
            _card(
                "CQUAD4",
                n + 1,
                laminates[patch.laminate],
                *quads[n],
                None if isotropic else angles[n] or None,
            )
            for n in numbers
        ]
        if patch.pressure_kpa:  # positive along the normal, which points out of the hull
            through = (None, None, None, "THRU", elements.stop) if len(numbers) > 1 else ()
            lines += [_card("PLOAD4", LOADS, numbers[0] + 1, -patch.pressure_kpa / 1000, *through)]
    for node in np.flatnonzero(model.held.any(axis=1)).tolist():
        freedoms = "".join(map(str, np.flatnonzero(model.held[node]) + 1))
        lines += [_card("SPC1", SUPPORTS, freedoms, node + 1)]
    return "\n".join([*lines, *_forces(model), "ENDDATA"]) + "\n"


def _real(value: float, width: int) -> str:
    """As many figures as fit. Nastran lets an exponent go without its E."""
    for figures in range(width - 1, 0, -1):
        mantissa, _, exponent = f"{value:#.{figures}g}".partition("e")
        text = re.sub(r"^(-?)0(?=\.\d)", r"\1", mantissa.rstrip("0"))
        if len(text := text + (f"{int(exponent):+d}" if exponent else "")) <= width:
            break
    return text


def _card(name: str, *cells: Cell) -> str:
    """In fields of eight characters, with continuation lines."""
    texts = ["" if c is None else _real(c, 8) if isinstance(c, float) else str(c) for c in cells]
    rows = ["".join(f"{text:>8}" for text in texts[at : at + 8]) for at in range(0, len(texts), 8)]
    return f"{name:<8}" + f"\n{'+':<8}".join(rows).rstrip()


def _grid(number: int, point: list[float]) -> str:
    """In wide fields, since eight characters would roughen a curved shell."""
    x, y, z = (f"{value:16.7f}" for value in point)
    return f"{'GRID*':<8}{number:>16}{'':16}{x}{y}\n{'*':<8}{z}"


def _as_plies(laminate: Laminate) -> Laminate | None:
    """The laminate with its core's transverse shear modulus in its skins; None if they differ."""
    cores = [ply.material for ply in laminate.plies if ply.is_core]
    moduli = {g_mpa for core in cores for g_mpa in (core.g13_mpa, core.g23_mpa)}
    if len(moduli) != 1:
        return None if moduli else laminate
    (g_mpa,) = moduli
    skins = {
        m: replace(m, name=f"{m.name} (G1Z and G2Z of the core)", g13_mpa=g_mpa, g23_mpa=g_mpa)
        for m in {ply.material for ply in laminate.plies if not ply.is_core}
    }
    plies = (ply._replace(material=skins.get(ply.material, ply.material)) for ply in laminate.plies)
    return Laminate(laminate.name, tuple(plies))


def _whole_section(laminate: Laminate, number: int, first: int) -> Iterator[str]:
    """A PSHELL, and MAT2 cards from number `first` for membrane, bending, shear and coupling."""
    stiffness, t = layup_of(laminate).stiffness, float(laminate.thickness_mm)
    upper, coupling = np.triu_indices(3), -stiffness[:3, 3:6] / t**2  # Nastran's sign
    coupled = np.abs(coupling).max() > 1e-9 * stiffness[0, 0] / t
    yield _card("MAT2", first, *(stiffness[:3, :3][upper] / t).tolist())
    yield _card("MAT2", first + 1, *(12 * stiffness[3:6, 3:6][upper] / t**3).tolist())
    yield _card("MAT2", first + 2, stiffness[6, 6] / t, 0.0, None, stiffness[7, 7] / t)
    if coupled:
        yield _card("MAT2", first + 3, *coupling[upper].tolist())
    more = (None, None, None, first + 3) if coupled else ()
    yield _card("PSHELL", number, first, t, first + 1, 1.0, first + 2, 1.0, *more)


def _material(material: Material, number: int) -> str:
    m, density = material, material.density_kg_m3 and material.density_kg_m3 * 1e-12
    if is_isotropic(m):
        return _card("MAT1", number, float(m.e1_mpa), None, float(m.nu12), density)
    elastic = map(float, (m.e1_mpa, m.e2_mpa, m.nu12, m.g12_mpa, m.g13_mpa, m.g23_mpa))
    strengths = (value and float(value) for value in m.strengths[:5])
    return _card("MAT8", number, *elastic, density, None, None, None, *strengths)


def _property(laminate: Laminate, number: int, materials: Mapping[Material, int]) -> str:
    first, *others = laminate.plies
    if first.material.kind == "metal" and not others:
        metal = materials[first.material]
        return _card("PSHELL", number, metal, float(first.thickness_mm), metal, None, metal)
    cells: list[Cell] = [number, *[None] * 7]
    for ply in laminate.plies:
        cells += [materials[ply.material], float(ply.thickness_mm), float(ply.angle_deg), "YES"]
    return _card("PCOMP", *cells)


def _material_angles(model: Model) -> np.ndarray:
    """Of the laminate's 0° direction, from each element's first side."""
    local = model.elements.local
    x, y, _ = (local[:, 1] - local[:, 0]).T
    return np.round(-np.degrees(np.arctan2(y, x)), 3)


def _forces(model: Model) -> Iterator[str]:
    for node, forces in enumerate([] if model.forces is None else model.forces.tolist(), start=1):
        for name, vector in (("FORCE", forces[:3]), ("MOMENT", forces[3:])):
            if any(vector):
                yield _card(name, LOADS, node, 0, 1.0, *vector)
