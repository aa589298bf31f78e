"""Control nets made into closed NURBS solids, with CadQuery's OpenCascade bindings."""

from math import comb
from typing import Any

import numpy as np

from garboard.core.libraries import cadquery
from garboard.core.spec import validate
from garboard.errors import HullError
from garboard.geometry import kernel, occ
from garboard.geometry.build import foils, nets
from garboard.geometry.build.spec import Bulb, CatamaranForm, FormTable, HullForm
from garboard.geometry.build.targets import design
from garboard.geometry.model import CadModel, CadObject
from garboard.geometry.splines import MIRROR, TOLERANCE, bezier_knots, face, surface


def build_model(form: HullForm) -> CadModel:
    """The hull of a form, as one closed solid in metres."""
    made = design(form)
    body = _hull(made.nets, level_deck=form.kind == "catamaran")
    if form.kind == "catamaran":
        out = (form.beam_m - form.demihull_beam_m) / 2
        hulls = [kernel.transformed(body, np.eye(3), (0, y, 0)) for y in (out, -out)]
        body = _fused(_bridge(form, out), hulls)
    elif made.fins:
        body = _fused(body, [_fin(fin) for fin in made.fins])
    return CadModel([CadObject(f"{form.kind} hull", shape=body)], units="m", up="+z", bow="+x")


def build_shape(**form: Any) -> Any:
    """The hull as a CadQuery solid, in metres. Arguments are the keys of [hull.form]."""
    checked = validate(FormTable, {"form": form}, "build_shape").form
    return cadquery.Shape.cast(build_model(checked).parts[0].shape)


def _flat_face(curves: list[Any]) -> Any:
    """Each curve must touch one before it."""
    wire = occ.BRepBuilderAPI_MakeWire()
    for curve in curves:
        wire.Add(occ.BRepBuilderAPI_MakeEdge(curve).Edge())
    return occ.BRepBuilderAPI_MakeFace(wire.Wire(), True).Face()


def _solid(faces: list[Any]) -> Any:
    return occ.ShapeFix_Solid().SolidFromShell(kernel.sewn_shells(faces, 10 * TOLERANCE)[0])


def _hull(half: nets.Nets, level_deck: bool) -> Any:
    port, starboard = (
        [surface(net * side, nets.KNOTS) for net in half.values()] for side in (1, MIRROR)
    )
    sheer = list(half.values())[-1][:, -1]
    deck = surface(np.stack([sheer, sheer * MIRROR], axis=1), nets.KNOTS)
    transom = _flat_face([each.UIso(0) for each in [*port, deck, *starboard[::-1]]])
    # A true plane, so that the bridge deck joins it exactly.
    top = _flat_face([deck.VIso(0), deck.UIso(0), deck.VIso(1)]) if level_deck else face(deck)
    return _solid([*map(face, port + starboard), top, transom])


def _fin(fin: foils.Fin) -> Any:
    """NACA's section is a polynomial in the root of the chord, and so an exact Bézier curve."""
    degree = foils.NACA.degree()
    to_bezier = [
        [comb(i, k) / comb(degree, k) for k in range(degree + 1)] for i in range(degree + 1)
    ]
    aft, out = np.array(to_bezier)[:, 2:3], np.dot(to_bezier, foils.NACA.coef)[:, None]
    out[-1] = 0
    z = np.array([fin.tip_z_m, fin.top_z_m])
    front, chord = fin.leading_edge_and_chord(z)
    net = nets.curve(front - aft * chord, out * fin.thickness_ratio * chord, z)
    sides = [surface(net * side, bezier_knots(degree + 1)) for side in (1, MIRROR)]
    ends = [_flat_face([side.VIso(v) for side in sides]) for v in (0, 1)]
    blade = _solid([*map(face, sides), *ends])
    return _fused(blade, [_bulb(fin.bulb, fin.tip_x_m, fin.tip_z_m)]) if fin.bulb else blade


def _bulb(bulb: Bulb, x_m: float, z_m: float) -> Any:
    """Turned from its lower profile, so that the seam stays clear of the fin."""
    centre, ahead = occ.gp_Pnt(x_m, 0, z_m), occ.gp_Dir(1, 0, 0)
    ellipse = occ.gp_Elips(
        occ.gp_Ax2(centre, occ.gp_Dir(0, 1, 0), ahead), bulb.length_m / 2, bulb.diameter_m / 2
    )
    profile = occ.BRepBuilderAPI_MakeEdge(ellipse, 0, np.pi).Edge()
    skin = occ.BRepPrimAPI_MakeRevol(
        occ.BRepBuilderAPI_MakeWire(profile).Wire(), occ.gp_Ax1(centre, ahead)
    )
    return occ.ShapeFix_Solid().SolidFromShell(kernel.explore(skin.Shape(), "Shell")[0])


def _bridge(form: CatamaranForm, half_spacing_m: float) -> Any:
    """From one hull's centreplane nearly to the other's, with its front raked to shed waves."""
    aft, fwd = form.bridge_x_m or (0.08 * form.length_m, 0.7 * form.length_m)
    wet_deck, deck = form.wet_deck_z_m, form.depth_m
    rake = min(deck - wet_deck, 0.3 * (fwd - aft))
    reach = half_spacing_m - 0.02 * form.demihull_beam_m
    profile = [(aft, wet_deck), (fwd - rake, wet_deck), (fwd, deck), (aft, deck)]
    side = kernel.polygon_face([(x, -reach, z) for x, z in profile])
    return occ.BRepPrimAPI_MakePrism(side, occ.gp_Vec(0, 2 * reach, 0)).Shape()


def _fused(body: Any, parts: list[Any]) -> Any:
    for part in parts:
        body = occ.BRepAlgoAPI_Fuse(body, part).Shape()
    solids = kernel.explore(body, "Solid")
    if len(solids) != 1 or not occ.BRepCheck_Analyzer(solids[0]).IsValid():
        raise HullError(
            "hull.form: the keel, rudder or bridge deck does not join the hull cleanly. "
            "Move it towards amidships, or change its size a little."
        )
    return solids[0]
