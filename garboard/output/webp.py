"""Shaded pictures within an SVG plot, as WebP. That takes a fifth of the room of PNG.

matplotlib can write only PNG there, and slowly. So it is given a blank of the same size, which is
then exchanged for the picture.
"""

import base64
import io
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from garboard.core.libraries import matplotlib

_PNG = re.compile(rb'(<image [^>]*?href=")data:image/png;base64,[^"]*')
_NOT_SMOOTHED = re.compile(rb'(<image [^>]*?) style="image-rendering:[^"]*"')
_LEAST_PIXELS = 20_000  # a colour bar has fewer, and is as small as PNG


def as_webp(canvas: Any) -> Callable[[bytes], bytes]:
    """Call this before a figure is saved as SVG, and what it gives on that SVG."""
    pictures: list[np.ndarray | None] = []

    class Exchange(matplotlib.artist.Artist):
        zorder = -np.inf

        def draw(self, renderer: Any) -> None:
            write = renderer.draw_image

            def write_blank(context: Any, x: float, y: float, pixels: Any, *more: Any) -> None:
                is_large = pixels.shape[0] * pixels.shape[1] > _LEAST_PIXELS
                if pixels.size:
                    pictures.append(pixels.copy() if is_large else None)
                write(
                    context, x, y, np.zeros(pixels.shape[:2], bool) if is_large else pixels, *more
                )

            write.__self__.draw_image = write_blank

    def address(png: re.Match[bytes]) -> bytes:
        if (pixels := pictures.pop(0)) is None:
            return png[0]
        stream, quality = io.BytesIO(), {"quality": 82, "method": 1}
        matplotlib.image.imsave(stream, pixels, format="webp", pil_kwargs=quality)
        return png[1] + b"data:image/webp;base64," + base64.b64encode(stream.getvalue())

    canvas.add_artist(Exchange()).set_in_layout(False)
    for image in (image for axes in canvas.axes for image in axes.images):
        if image.get_array().size > _LEAST_PIXELS:
            image.set_interpolation("none")  # the browser scales it in any case
    return lambda svg: _PNG.sub(address, _NOT_SMOOTHED.sub(rb"\1", svg))
