"""How a result shows itself in Jupyter, although `core` knows nothing of drawing.

`garboard/__init__.py` sets `render` to the function of `output` that turns a `Result` into HTML.
"""

from collections.abc import Callable
from typing import Any

render: Callable[[Any], str]
