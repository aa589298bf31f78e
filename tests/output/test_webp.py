import base64
import io
import re

import matplotlib.image
import numpy as np

from garboard import Figure
from garboard.output import plots


def test_a_compact_plot_has_the_same_pictures_in_the_same_places():
    def draw(canvas):
        for axes, slope in zip(canvas.subplots(2), (1, -1), strict=True):
            shown = axes.imshow(np.add.outer(slope * np.arange(40), np.arange(90)))
        canvas.colorbar(shown, label='<image href="data:image/png;base64,')

    def pictures(compact):
        svg = plots.render(Figure("a", "A", draw), compact=compact).decode()
        for kind, data, rest in re.findall(r'<image [^>]*?image/(\w+);base64,([^"]*)"([^>]*)', svg):
            pixels = matplotlib.image.imread(io.BytesIO(base64.b64decode(data)), kind)[..., :3]
            yield kind, pixels / pixels.max(), rest.partition("transform")[2]

    plain, compact = list(pictures(False)), list(pictures(True))
    assert [kind for kind, _, _ in compact] == ["webp", "webp", "png"]
    for (_, pixels, place), (_, found, at) in zip(plain, compact, strict=True):
        assert at == place and np.abs(found - pixels).mean() < 0.03
