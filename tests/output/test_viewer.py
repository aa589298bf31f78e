import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image, ImageGrab

from garboard import Boat, load_boat, load_hull
from garboard.errors import InputError, OutputError
from garboard.output.viewer import display, window
from garboard.output.viewer.layers import LAYERS, Layers
from garboard.output.viewer.water import HeeledWater
from garboard.output.viewer.window import Viewer
from tests import outside, shapes
from tests.plugins import models

ROOM = '[[compartments]]\nname = "$hold_$ | Ω"\nx_m = [2, 5]\n'
PANELS = """
[materials]
cloth = { kind = "ply", thickness_mm = 0.75, e_mpa = 54688, g_mpa = 2997, tension_mpa = 547, compression_mpa = 383, shear_mpa = 42 }

[laminates]
thin = [{ material = "cloth", count = 4 }]

[structure]
build_factor = 0.8

[[panels]]
name = "B1"
zone = "bottom"
laminate = "thin"
length_mm = 1000
width_mm = 500
pressure_kpa = 40
"""  # noqa: E501
GARBOARD = [sys.executable, "-m", "garboard"]
WIDTH, HEIGHT = window.SIZE_PX


def alone(**variables):
    """The environment without the display of whoever runs the tests."""
    kept = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY")}
    return kept | variables


@contextmanager
def x_server(*options):
    command = [outside.program("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-noreset"]
    command += ["-screen", "0", f"{WIDTH}x{HEIGHT}x24", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def screen():
    with x_server() as name:
        yield name


def share(picture, colour, within=40):
    """How much of a picture is near this colour."""
    pixels = np.asarray(picture.convert("RGB"), dtype=int)
    return (np.abs(pixels - colour).max(axis=-1) < within).mean()


def test_a_heeled_box_is_drawn_in_level_water_with_the_wall_sided_gz(barge_file):
    water = HeeledWater(load_boat(barge_file()).flotation())
    caption, placement, fields = water.at(10)
    heel = np.radians(10)
    gz = np.sin(heel) * (1.275 + 1.875 / 2 * np.tan(heel) ** 2)
    assert caption == f"loaded: heel 10°, trim 0.0°, GZ {gz:.3f} m"

    def heights(points):
        return np.asarray(points) @ placement[2, :3] + placement[2, 3]

    for field in fields:
        assert heights(field.points_m) == pytest.approx(0.4)
    starboard, port = heights([(5, -1.5, 0.4), (5, 1.5, 0.4)])
    assert port - starboard == pytest.approx(3 * np.sin(heel))
    assert np.linalg.det(placement) == pytest.approx(1)


def test_the_curvature_layer_names_a_dent():
    hull = load_hull(models.wigley(np.eye(3), 0.012))
    layer = Layers(Boat({}, hull=hull))["curvature"]
    ((point, words),) = layer.labels
    assert words.startswith("hollow")
    assert np.linalg.norm(point - models.DENT_AT) < 0.1
    assert "gaussian_curvature_per_m2" in layer.arrays


def test_a_mesh_says_that_it_has_no_curvature():
    told = []
    Layers(Boat({}, hull=shapes.hull(shapes.box())), tell=told.append)["curvature"]
    assert "no curvature to map" in told[-1]


def test_a_boat_that_sinks_is_still_shown_with_a_warning(barge_file):
    boat, told = load_boat(barge_file()).changed({"conditions.0.items.0.mass_kg": 9e4}), []
    assert Viewer(boat, tell=told.append).shown == ["hull"]
    assert any('"waterplane" is left out' in words and "cannot float" in words for words in told)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"layers": ["station"]}, 'Did you mean "stations"'),
        ({"layers": ["compartments"]}, r"Add a \[\[compartments\]\] table"),
        ({"layers": ["curvature", "stresses"]}, "Give one"),
        ({"layers": ["hull"], "array": "utilisation"}, "Show curvature or stresses"),
        ({"array": "ply_9_along_mpa"}, 'Did you mean "ply_'),
        ({"array": "ply_1_along_mpa", "deform": -1}, "--deform -1"),
        ({"layers": ["hull"], "deform": 10}, "only finite-element results"),
        ({"heel_deg": float("nan")}, "--heel nan"),
        ({"condition": "load"}, 'Did you mean "loaded"'),
    ],
)
def test_bad_options_are_named(barge_file, options, words):
    with pytest.raises(InputError, match=words):
        Viewer(load_boat(barge_file(PANELS)), **options, tell=print)


def test_no_display_is_one_message(cli, barge_file, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setattr(sys, "platform", "linux")
    status, out, err = cli("view", barge_file())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "no display" in err


def test_a_display_without_opengl_is_one_message(barge_file):
    with x_server("-extension", "GLX") as name:
        command = [*GARBOARD, "view", barge_file()]
        done = subprocess.run(command, env=alone(DISPLAY=name), capture_output=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr.count(b"\n")) == (2, b"", 1)
    assert b"OpenGL" in done.stderr


def test_a_driver_that_aborts_does_not_take_garboard_with_it(monkeypatch):
    monkeypatch.setattr(display, "_TRIAL", "import os; os._exit(134)")
    with pytest.raises(OutputError, match="no working OpenGL"):
        display.require_opengl(window=False)


def test_a_screenshot_shows_an_overloaded_panel_in_magenta(screen, barge_file, tmp_path):
    options = [
        "--layers",
        "stresses,compartments",
        "--deform",
        "2",
        "--screenshot",
        tmp_path / "a.png",
    ]
    command = [*GARBOARD, "view", barge_file(ROOM + PANELS), *options, "--json"]
    done = subprocess.run(command, env=alone(DISPLAY=screen), capture_output=True, check=True)
    assert {"utilisation", "ply_4_across_mpa"} <= set(json.loads(done.stdout)["arrays"])
    assert share(Image.open(tmp_path / "a.png"), (255, 0, 212)) > 0.0005


def test_the_scene_follows_the_arrays(screen, barge_file):
    script = """
import sys, numpy, garboard
from garboard.output.viewer.window import Viewer
viewer = Viewer(garboard.load_boat(sys.argv[1]), ["stresses"], array="ply_1_across_mpa", tell=str)
plotter = viewer.open(off_screen=True)
def drawn():
    (mesh,) = plotter.meshes
    (bar,) = plotter.scalar_bars.values()
    return numpy.ptp(mesh.points[:, 2]), bar.GetLookupTable().GetRange()
flat, (low, high) = drawn()
assert flat == 0 and low == -high < 0
viewer.step(list(viewer.arrays).index("deflection_mm") - list(viewer.arrays).index(viewer.array))
viewer.toggle_deformed()
bent, (low, deflection_mm) = drawn()
assert low == 0 and abs(1000 * bent / viewer.deform / deflection_mm - 1) < 1e-3
"""
    command = [sys.executable, "-c", script, barge_file(PANELS)]
    done = subprocess.run(command, env=alone(DISPLAY=screen), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


class User:
    """Works the window with the mouse and keys, and knows only what is on the screen."""

    def __init__(self, screen, program):
        self.screen, self.program = screen, program

    def do(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=alone(DISPLAY=self.screen), check=True)

    def click(self, layer):
        self.do("mousemove", 25, HEIGHT - 25 - 30 * list(LAYERS)[::-1].index(layer))
        self.do("sleep", 0.3, "click", 1)

    def look(self):
        """Without the controls and captions."""
        return ImageGrab.grab((180, 120, 1150, 670), xdisplay=self.screen)

    def until(self, seen):
        """The picture, once it shows what is wanted and has stopped changing."""
        last = None
        for _ in range(600):
            assert self.program.poll() is None, self.program.stderr.read()
            if (now := self.look()) == last and seen(now):
                return now
            last = now
            time.sleep(0.2)
        raise AssertionError("the window never showed it")


def test_the_planing_example_in_a_real_window(cli, screen, tmp_path):
    outside.program("xdotool")
    cli("init", "planing", "-o", tmp_path)
    water, white, red, green = (203, 224, 240), (255, 255, 255), (130, 10, 35), (160, 250, 60)
    cabin, ink = (112, 170, 130), (28, 39, 51)
    command = [*GARBOARD, "view", tmp_path / "boat.toml"]
    with subprocess.Popen(command, env=alone(DISPLAY=screen), stderr=subprocess.PIPE) as program:
        try:
            user = User(screen, program)
            upright = user.until(lambda p: share(p, water, 10) > 0.1 and share(p, white) > 0.3)

            (left, up), (right, _) = window.SLIDER
            y, heeled_x = round(HEIGHT * (1 - up)), round(WIDTH * (left + (right - left) * 5 / 8))
            user.do("mousemove", heeled_x, y, "sleep", 0.3, "click", 1)
            heeled = user.until(lambda p: p != upright)
            user.do("key", "Left")
            user.until(lambda p: p not in (upright, heeled))
            user.do("mousemove", WIDTH // 2, y, "sleep", 0.3, "click", 1)
            user.until(lambda p: p == upright)

            user.click("stations")
            user.until(lambda p: share(p, ink) < 0.3 * share(upright, ink))
            user.click("compartments")
            user.until(lambda p: share(p, cabin, 20) > 0.03)
            user.click("compartments")
            user.until(lambda p: share(p, cabin, 20) < 0.01)
            user.click("curvature")
            user.until(lambda p: share(p, red) > 0.01)
            user.click("stresses")
            whole = user.until(lambda p: share(p, green) > 0.005)
            user.do("mousemove", WIDTH // 2, 100, "key", "d")
            deformed = user.until(lambda p: p != whole)
            user.do("key", "n")
            user.until(lambda p: p not in (whole, deformed))
            user.do("key", "b")
            user.until(lambda p: p == deformed)

            user.do("key", "q")
            assert program.wait(120) == 0
            assert all(line.startswith((b"...", b"Warning:")) for line in program.stderr)
        finally:
            program.kill()
