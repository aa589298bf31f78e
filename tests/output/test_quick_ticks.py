import numpy as np
import pytest

from garboard import Figure
from garboard.output import plots


def shared_axes_with_a_colour_bar(canvas):
    top, bottom = canvas.subplots(2, sharex=True)
    canvas.colorbar(top.imshow(np.arange(12.0).reshape(2, 6) * 1e6), ax=canvas.axes, label="Pa")
    bottom.semilogy([0, 5], [1e-3, 40])
    bottom.twinx().plot([0, 5], [0.001, 0.0012])
    bottom.set(title="Title", xlabel="x (m)", ylabel="y")


@pytest.mark.parametrize("kind", ["svg", "png"])
def test_a_plot_is_the_same_to_the_byte(kind, monkeypatch):
    figure = Figure("a", "A", shared_axes_with_a_colour_bar)
    quick = plots.render(figure, kind)
    monkeypatch.setattr(plots, "remember_ticks", lambda canvas: None)
    assert plots.render(figure, kind) == quick


def test_like_labels_in_another_size_or_slant_are_laid_out_afresh(monkeypatch):
    def figure(**style):
        def draw(canvas):
            axes = canvas.subplots()
            axes.plot([0, 1000], [0, 1000])
            axes.tick_params(**style)

        return Figure("line", "Line", draw)

    figures = [figure(), figure(labelsize=20), figure(labelrotation=60), figure(labelright=True)]
    quick = [plots.render(each) for each in figures]
    monkeypatch.setattr(plots, "remember_ticks", lambda canvas: None)
    assert [plots.render(each) for each in figures] == quick
