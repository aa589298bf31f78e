"""Spare matplotlib from working out the same ticks a dozen times for each plot.

It does so for every spine, label and pass of the layout, and that is a quarter of a plot's time.
The plot is unchanged. If matplotlib is arranged otherwise than this expects, nothing is spared.
"""

from collections.abc import Callable
from typing import Any

_SLOW_METHODS = ("_update_ticks", "_get_ticklabel_bboxes")


def remember_ticks(canvas: Any) -> None:
    """Call this when the figure is complete, and only its layout can still change."""
    for axes in canvas.axes:
        for axis in (axes.xaxis, axes.yaxis):
            for name in _SLOW_METHODS:
                if axes.name == "rectilinear" and hasattr(axis, name):
                    setattr(axis, name, _remembered(getattr(axis, name), axis))


def _remembered(method: Callable[..., Any], axis: Any) -> Callable[..., Any]:
    last: list[Any] = [None, None]

    def call(*arguments: Any, **options: Any) -> Any:
        axes = axis.axes
        # Axes that share their ticks are ticked by the size of the first of them.
        ruler = axis.get_major_locator().axis or axis
        state = (
            axes.bbox.bounds,
            axes.viewLim.bounds,
            getattr(ruler, "axes", axes).bbox.bounds,
            arguments,
            options,
        )
        if state != last[0]:
            last[:] = state, method(*arguments, **options)
        return last[1]

    return call
