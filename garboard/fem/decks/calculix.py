"""A linear CalculiX deck: S8R shells, layups, supports and pressures. Run it with `ccx NAME`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from garboard.fem.decks.labels import comment, is_isotropic, numbered
from garboard.fem.materials.laminate import Laminate
from garboard.fem.materials.material import Material
from garboard.fem.rules.strip import skin_distance_mm
from garboard.fem.shell.layup import layup_of
from garboard.fem.shell.model import Model, Patch


def calculix_deck(model: Model, quadratic: bool = True) -> str:
    """The text of a CalculiX deck. The model's nodes keep their numbers, from 1.

    CalculiX takes a layup only on eight-node shells, so mid-side nodes are added. A model with
    single plies alone may do without them.
    """
    nodes, cells, held = model.nodes_mm, model.quads, model.held
    if quadratic:
        nodes, cells, held = _with_midsides(model)
    laminates = {patch.laminate: _as_one_brick(patch.laminate) for patch in model.patches}
    materials = numbered(ply.material for laminate in laminates.values() for ply in laminate.plies)
    lines = [f"** {comment(model.name)}", "** Written by Garboard. Units: N, mm, MPa."]
    lines += ["*NODE, NSET=NALL"]
    lines += [f"{n}, {x:.10g}, {y:.10g}, {z:.10g}" for n, (x, y, z) in enumerate(nodes.tolist(), 1)]
    lines += [f"*ELEMENT, TYPE={'S8R' if quadratic else 'S4'}, ELSET=EALL"]
    lines += [", ".join(map(str, (n, *cell))) for n, cell in enumerate((cells + 1).tolist(), 1)]
    for material, number in materials.items():
        lines += _material(material, number)
    normals, pressures = model.elements.frames[:, 2], []
    for number, (patch, elements) in enumerate(model.spans(), start=1):
        lines += [
            f"** {comment(patch.member)} ({patch.part})",
            f"*ELSET, ELSET=P{number}, GENERATE",
        ]
        lines += [f"{elements.start + 1}, {elements.stop}, 1"]
        normal = normals[elements].mean(axis=0)
        lines += _section(
            replace(patch, laminate=laminates[patch.laminate]), f"P{number}", normal, materials
        )
        if patch.pressure_kpa:  # positive along the normal, which points out of the hull
            pressures += [f"P{number}, P, {-patch.pressure_kpa / 1000:.8g}"]
    lines += ["*BOUNDARY", *_supports(held), "*STEP", "*STATIC"]
    lines += ["*DLOAD", *pressures] if pressures else []
    if model.forces is not None:
        loaded = np.argwhere(model.forces)
        lines += ["*CLOAD", *(f"{n + 1}, {k + 1}, {model.forces[n, k]:.8g}" for n, k in loaded)]
    lines += ["*NODE PRINT, NSET=NALL", "U", "*NODE FILE", "U", "*EL FILE", "S", "*END STEP"]
    return "\n".join(lines) + "\n"


def _with_midsides(model: Model) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A mid-side node is held in whatever both its neighbours are."""
    sides = np.sort(np.stack([model.quads, np.roll(model.quads, -1, axis=1)], axis=2), axis=2)
    ends, index = np.unique(sides.reshape(-1, 2), axis=0, return_inverse=True)
    return (
        np.vstack([model.nodes_mm, model.nodes_mm[ends].mean(axis=1)]),
        np.hstack([model.quads, len(model.nodes_mm) + index.reshape(-1, 4)]),
        np.vstack([model.held, model.held[ends].all(axis=1)]),
    )


def _as_one_brick(laminate: Laminate) -> Laminate:
    """With through-thickness shear moduli that give a sandwich its true stiffness and core stress.

    CalculiX gives a whole stack one shear strain, so the real skins would stop the core shearing,
    and the sandwich would be about twice too stiff.
    """
    if not laminate.cores:
        return laminate
    stiffness = float(np.diag(layup_of(laminate).stiffness)[6:].mean())
    core_g = stiffness / skin_distance_mm(laminate)
    skin_g = (stiffness - core_g * (laminate.thickness_mm - laminate.solid_mm)) / laminate.solid_mm
    changed = {}
    for ply in laminate.plies:
        g_mpa, name = core_g if ply.is_core else skin_g, f"{ply.material.name} (equivalent G13 G23)"
        changed[ply.material] = replace(ply.material, name=name, g13_mpa=g_mpa, g23_mpa=g_mpa)
    plies = tuple(ply._replace(material=changed[ply.material]) for ply in laminate.plies)
    return Laminate(laminate.name, plies)


def _material(material: Material, number: int) -> list[str]:
    m, head = material, [f"** {comment(material.name)}", f"*MATERIAL, NAME=M{number}"]
    if is_isotropic(m):
        return [*head, "*ELASTIC", f"{m.e1_mpa:.8g}, {m.nu12:.8g}"]
    # With no Poisson coupling through the thickness, its solids behave as a shell's plies do.
    constants = m.e1_mpa, m.e2_mpa, m.e2_mpa, m.nu12, 0, 0, m.g12_mpa, m.g13_mpa
    first = ", ".join(f"{value:.8g}" for value in constants)
    return [*head, "*ELASTIC, TYPE=ENGINEERING CONSTANTS", first, f"{m.g23_mpa:.8g}"]


def _section(
    patch: Patch, name: str, normal: np.ndarray, materials: Mapping[Material, int]
) -> Iterator[str]:
    plies = patch.laminate.plies
    if len(plies) == 1 and is_isotropic(plies[0].material):
        yield f"*SHELL SECTION, ELSET={name}, MATERIAL=M{materials[plies[0].material]}"
        yield f"{plies[0].thickness_mm:.8g}"
        return
    angles = {angle: n for n, angle in enumerate(dict.fromkeys(ply.angle_deg for ply in plies), 1)}
    along = np.asarray(patch.axis, dtype=float)
    across = np.cross(normal, along)
    across /= np.linalg.norm(across)
    for angle, number in angles.items():
        cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        axes = np.r_[cos * along + sin * across, cos * across - sin * along]
        yield f"*ORIENTATION, NAME={name}A{number}"
        yield ", ".join(f"{value:.8f}" for value in axes)
    yield f"*SHELL SECTION, ELSET={name}, COMPOSITE"
    for ply in plies:
        orientation = f"{name}A{angles[ply.angle_deg]}"
        yield f"{ply.thickness_mm:.8g}, , M{materials[ply.material]}, {orientation}"


def _supports(held: np.ndarray) -> Iterator[str]:
    for node in np.flatnonzero(held.any(axis=1)):
        changes = np.flatnonzero(np.diff(np.r_[0, held[node], 0]))
        yield from (f"{node + 1}, {first + 1}, {last}" for first, last in changes.reshape(-1, 2))
