"""A shell model: nodes, patches of quadrilaterals, supports and loads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from garboard.fem.materials.laminate import Laminate
from garboard.fem.shell.element import Quads

MAX_ELEMENTS = 250_000
BATCH = 128  # elements worked on at once: few enough to stay in the processor's cache


def grid_quads(nodes: np.ndarray) -> np.ndarray:
    """The elements (n, 4) of a grid of node numbers, anticlockwise about `cross(i, j)`."""
    corners = [nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]]
    return np.stack(corners, axis=-1).reshape(-1, 4)


@dataclass(frozen=True, kw_only=True, eq=False)
class Patch:
    """A grid of elements of one laminate, with no fold or joint inside it.

    `nodes` (i, j) are node numbers, and `cross(i, j)` points to the laminate's outside, where the
    pressure acts. `axis` is the laminate's 0° direction. `member` names the panel or stiffener.
    `seams` says whether the panel carries on, unsupported, beyond the first and the last j.
    """

    member: str
    laminate: Laminate
    nodes: np.ndarray
    axis: np.ndarray
    pressure_kpa: float = 0.0
    part: Literal["panel", "web", "flange", "joint"] = "panel"
    seams: tuple[bool, bool] = (False, False)

    @property
    def count(self) -> int:
        """How many elements it has."""
        return (self.nodes.shape[0] - 1) * (self.nodes.shape[1] - 1)


@dataclass(frozen=True, eq=False)
class Model:
    """A shell model, ready to solve.

    `held` (nodes, 6) marks the fixed freedoms. `forces` (nodes, 6) are in N and N·mm.
    """

    name: str
    nodes_mm: np.ndarray
    patches: tuple[Patch, ...]
    held: np.ndarray
    forces: np.ndarray | None = None

    @cached_property
    def quads(self) -> np.ndarray:
        """The node numbers (n, 4) of every element."""
        return np.vstack([grid_quads(patch.nodes) for patch in self.patches])

    @cached_property
    def patch_index(self) -> np.ndarray:
        """The patch that each element belongs to."""
        return np.repeat(np.arange(len(self.patches)), [patch.count for patch in self.patches])

    @cached_property
    def pressures_mpa(self) -> np.ndarray:
        """The pressure on each element."""
        return np.array([patch.pressure_kpa / 1000 for patch in self.patches])[self.patch_index]

    def spans(self) -> Iterator[tuple[Patch, slice]]:
        """Each patch, and its elements."""
        start = 0
        for patch in self.patches:
            yield patch, slice(start, start + patch.count)
            start += patch.count

    @cached_property
    def elements(self) -> Quads:
        """The elements' geometry."""
        axes = np.array([patch.axis for patch in self.patches], dtype=float)
        return Quads.of(self.nodes_mm[self.quads], axes[self.patch_index])
