"""What both decks share: numbered materials and laminates, and safe comments."""

import re
from collections.abc import Iterable
from typing import TypeVar

from garboard.fem.materials.material import Material

T = TypeVar("T")


def comment(text: str) -> str:
    """The user's text on one short ASCII line, so that no solver takes it for a command."""
    return re.sub(r"[^A-Za-z0-9 ._=()+-]", "_", text)[:64]


def is_isotropic(material: Material) -> bool:
    """Whether two constants describe it. A sandwich's metal skin is given other shear moduli."""
    return material.kind == "metal" and material.g13_mpa == material.g12_mpa


def numbered(items: Iterable[T]) -> dict[T, int]:
    """Each distinct item, from 1."""
    return {item: number for number, item in enumerate(dict.fromkeys(items), start=1)}
