"""The commands.

`app` reads the first word and imports only that command, from `commands`. Each opens its source
through `hull_options`, runs studies, and hands the results to `output`. `options` holds what they
all share, `brief` turns a concept brief into a boat file, `starting_file` writes one for a hull,
and `examples/` has the boat files that `init` copies.
"""

from garboard.cli.app import main

__all__ = ["main"]
