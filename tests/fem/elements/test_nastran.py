"""A sandwich's Nastran cards, read back as a solver would."""

import re

import numpy as np
import pytest

from garboard.fem.decks.nastran import nastran_deck
from garboard.fem.materials.laminate import Laminate, Ply
from garboard.fem.shell.layup import layup_of
from tests.fem.elements.models import Sheet, isotropic, sandwich


def cards(laminate):
    """The fields of each card, by its name and number."""
    deck = nastran_deck(Sheet(lambda u, v: (u, v, 0), (1, 1), laminate).model())
    found = {}
    for card in re.findall(r"(?m)^(?:MAT|PCOMP|PSHELL).*(?:\n\+.*)*", deck):
        text = "".join(line[8:].ljust(64) for line in card.splitlines())
        fields = [text[at : at + 8].strip().replace("YES", "") for at in range(0, len(text), 8)]
        numbers = [float(re.sub(r"(?<=[\d.])([+-])", r"e\1", field) or 0) for field in fields]
        found[card[:8].strip(), numbers[0]] = numbers[1:]
    return found


@pytest.mark.parametrize("kind", ["ply", "metal"])
def test_the_skins_do_not_swamp_the_core_in_a_sum_of_g_t(kind):
    face = Ply(isotropic(40_000, 0.3, kind, "skin"), 1.0)
    laminate = Laminate("sandwich", (face, sandwich().plies[1], face))
    found = cards(laminate)
    plies = np.reshape(found["PCOMP", 1][7:], (-1, 4))[:3]
    summed = 5 / 6 * sum(found["MAT8", number][4] * t for number, t, _, _ in plies)
    assert 0.8 < summed / layup_of(laminate).stiffness[6, 6] <= 1
    assert found["MAT8", 1][:4] == pytest.approx([40_000, 40_000, 0.3, 40_000 / 2.6], rel=1e-5)


def test_unlike_cores_give_a_pshell_with_the_whole_stiffness():
    face, soft, _ = sandwich().plies
    hard = Ply(isotropic(400, 0.3, "core", "balsa"), 10.0)
    laminate = Laminate("mixed", (face, soft, hard, face, face))
    found, stiffness = cards(laminate), layup_of(laminate).stiffness
    membrane, t, bending, inertia, shear, share, _, _, _, coupling = found["PSHELL", 1][:10]
    moduli = [found["MAT2", number][0] for number in (membrane, bending, shear, coupling)]
    assert moduli * np.array([t, inertia * t**3 / 12, share * t, -(t**2)]) == pytest.approx(
        stiffness[[0, 3, 6, 0], [0, 3, 6, 3]], rel=1e-5
    )
