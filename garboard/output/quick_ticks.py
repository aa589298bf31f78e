"""Spare matplotlib from working out the same ticks a dozen times for each plot.

It does so for every spine, label and pass of the layout, and that is a quarter of a plot's time. It
also lays out the same few labels afresh in every plot.

The plot is unchanged. If matplotlib is arranged otherwise than this expects, nothing is spared.
"""

from collections.abc import Callable
from typing import Any

_SLOW_METHODS = ("_update_ticks", "_get_ticklabel_bboxes")
_MOST_LAYOUTS = 5000  # a watch may run for days
_layouts: dict[tuple[Any, ...], Any] = {}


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
            for tick in axis.majorTicks:
                _remember_layout(tick.label1)
        return last[1]

    return call


def _remember_layout(label: Any) -> None:
    """A label's layout is its size about its anchor, and so is the same wherever it stands."""
    if "_get_layout" in vars(label) or not hasattr(label, "_get_layout") or label.get_wrap():
        return
    lay_out = label._get_layout

    def layout(renderer: Any) -> Any:
        look = (
            label.get_text(),
            hash(label.get_fontproperties()),
            label.get_rotation(),
            label.get_rotation_mode(),
            label.get_horizontalalignment(),
            label.get_verticalalignment(),
            label.get_parse_math(),
            label.figure.dpi,
            type(renderer),
        )
        if look not in _layouts:
            if len(_layouts) > _MOST_LAYOUTS:
                _layouts.clear()
            _layouts[look] = lay_out(renderer)
        return _layouts[look]

    label._get_layout = layout
