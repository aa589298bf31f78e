"""Flat shapes against the closed forms of developable surfaces, and of two that are not."""

import numpy as np
import pytest

from garboard.geometry.arrays import area_vectors
from garboard.geometry.plates.flatten import Membrane


def patch(surface, u, v, counts=(160, 24)):
    """A surface as triangles, and the parameters of its points."""
    u, v = np.meshgrid(np.linspace(*u, counts[0]), np.linspace(*v, counts[1]), indexing="ij")
    index = np.arange(u.size).reshape(u.shape)
    a, b, c, d = (
        i.ravel() for i in (index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:])
    )
    u, v = u.ravel(), v.ravel()
    return Membrane(np.stack(surface(u, v), axis=1), np.r_[np.c_[a, b, c], np.c_[a, c, d]]), u, v


def tangent_developable(u, v):
    """Of the helix of radius 3 and pitch 2π, by its arc length u. Flat, the helix is a circle."""
    turn, speed = u / np.sqrt(10), np.sqrt(10)
    cos, sin = np.cos(turn), np.sin(turn)
    return 3 * cos - 3 * v * sin / speed, 3 * sin + 3 * v * cos / speed, turn + v / speed


DEVELOPABLES = {
    "cylinder": (
        (lambda u, v: (v, 1.5 * np.cos(u), 1.5 * np.sin(u)), (0, 2), (0, 5)),
        lambda u, v: 1.5 * u + 1j * v,
    ),
    "cone": (
        (lambda u, v: (0.8 * v, 0.6 * v * np.cos(u), 0.6 * v * np.sin(u)), (0, 2), (1, 6)),
        lambda u, v: v * np.exp(0.6j * u),
    ),
    "tangent developable": (
        (tangent_developable, (0, 5), (1, 2.5)),
        lambda u, v: (10 / 3 + 1j * v) * np.exp(0.3j * u),
    ),
}


@pytest.mark.parametrize("name", DEVELOPABLES)
def test_a_developable_unrolls_to_its_closed_form(name):
    shape, unrolled = DEVELOPABLES[name]
    surface, u, v = patch(*shape)
    flat, exact = surface.flattened(), unrolled(u, v)
    first, second = np.random.default_rng(1).integers(len(u), size=(2, 2000))
    assert abs(flat[first] - flat[second]) == pytest.approx(
        abs(exact[first] - exact[second]), abs=2e-4
    )
    assert np.abs(surface.strains(flat, 0.02)).max() < 5e-5


def test_a_spherical_cap_takes_the_strain_of_membrane_theory():
    # With no Poisson effect, a cap of half-angle θ shrinks round its rim by θ²/8 and is stretched
    # at its crown by θ²/16.
    angle = 0.2

    def cap(u, v):
        x, y = angle * u * np.sqrt(1 - v**2 / 2), angle * v * np.sqrt(1 - u**2 / 2)
        return x, y, np.sqrt(1 - x**2 - y**2)

    surface, _, _ = patch(cap, (-1, 1), (-1, 1), (61, 61))
    strains = surface.strains(surface.flattened(), 0.002)
    assert strains.min() == pytest.approx(-(angle**2) / 8, rel=0.08)
    assert strains[len(strains) // 2] == pytest.approx(angle**2 / 16, rel=0.03)


def test_a_twisted_strip_is_stretched_at_its_edges():
    # A strip of width w that twists by τ a metre has a strain of τ² w² / 12 along its edges.
    surface, u, v = patch(
        lambda u, v: (u, v * np.cos(0.4 * u), v * np.sin(0.4 * u)), (0, 6), (-0.25, 0.25), (120, 41)
    )
    strains = surface.strains(surface.flattened(), 0.005)
    edge = strains[(abs(u - 3) < 0.5) & (abs(v) == 0.25)]
    assert edge == pytest.approx(0.4**2 * 0.5**2 / 12, rel=0.1)


@pytest.mark.parametrize("quartered", [False, True])
def test_a_sliver_that_the_mesher_laid_face_down_strains_no_flat_plate(quartered):
    # One point has crossed the edge before it by 0.2 mm, as happens where a deck comes to a point.
    surface, u, _ = patch(lambda u, v: (u, v, 0 * u), (0, 0.4), (0, 0.4), (9, 9))
    points = surface.points.copy()
    points[40, :2] += 0.05 + 2e-4, 0.025
    assert (area_vectors(points, surface.triangles)[:, 2] < 0).sum() == 1
    surface = Membrane(points, surface.triangles)
    surface, flat = (surface.quartered() if quartered else surface).folded_or_opened()
    assert np.abs(surface.strains(flat, 0.004)).max() < 1e-7
    assert abs(flat[: len(u)] - flat[0]) == pytest.approx(np.hypot(*points[:, :2].T), abs=1e-8)
