"""report.html while it is watched: the report, under a banner that says whether it is current.

Nothing is served. The open page reads a small script beside it, from the disk, to learn of a new
banner or a new report. The banner is in report.html too, for whoever opens or mails it later.
"""

from __future__ import annotations

import hashlib
import html
import json
import re
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Literal

from garboard.core.files import write_text
from garboard.errors import OutputError

State = Literal["current", "stale", "out_of_date"]
STATUS_FILE = "report-status.js"
_HEADINGS = {"current": "Current.", "stale": "Stale.", "out_of_date": "Out of date."}
_BODY = '<body class="garboard">'
_OURS = re.compile(r"<!--watch-->.*?<!--/watch-->", re.S)
_OWN_SCRIPTS = "script-src 'unsafe-inline'"
_SCRIPTS_BESIDE = "script-src 'self' file: 'unsafe-inline'"
_NO_REPORT = (
    '<!doctype html>\n<html lang="en">\n<head><meta charset="utf-8"><title>Garboard</title></head>'
    f"\n{_BODY}\n<p>There is no report yet.</p>\n</body>\n</html>\n"
)


@dataclass(frozen=True)
class Banner:
    """The page's `state`, and the `words` that explain it.

    A page that is not current is greyed: all of it if `is_whole_page`, or else the `stale` studies
    and the pictures of the `undrawn` ones, by name.
    """

    state: State
    words: str
    stale: Sequence[str] = ()
    undrawn: Sequence[str] = ()
    is_whole_page: bool = True

    @property
    def html(self) -> str:
        """The banner, with the styles that grey whatever is not current."""
        grey = [f"{_section(name)} > :not(h2)" for name in self.stale]
        grey += [f"{_section(name)} figure" for name in self.undrawn if name not in self.stale]
        grey += ["header img"] * ("inspect" in (*self.stale, *self.undrawn))
        if self.state != "current" and self.is_whole_page:
            grey = ["body > :not(#watch)"]
        styles = [f"{each} {{ opacity: 0.5; filter: grayscale(1) }}" for each in grey]
        styles += [f"{_section(name)} .save {{ visibility: hidden }}" for name in self.undrawn]
        return (
            f'<p class="{self.state}"><b>{_HEADINGS[self.state]}</b> {html.escape(self.words)}</p>'
            f"<style>{' '.join(styles)}</style>"
        )


STARTING = Banner("stale", "Garboard is starting.")


def _section(study: str) -> str:
    return "#study-" + re.sub(r"[^\w-]", lambda sign: f"\\{ord(sign[0]):06x}", study)


class LivePage:
    """The page in a `folder`. Hold its `lock` to decide on a banner and show it in one step.

    `last_good` is the last whole report: at first, any that the folder has.
    """

    def __init__(self, folder: Path) -> None:
        self.path, self.lock = folder / "report.html", threading.RLock()
        self.last_good = _NO_REPORT
        with suppress(OSError, ValueError):
            if _BODY in (earlier := self.path.read_text(encoding="utf-8")):
                self.last_good = _OURS.sub("", earlier)
        self.banner = STARTING
        self._report, self._is_written = self.last_good, False
        own = files(__package__)
        self._style, self._script = (
            own.joinpath(name).read_text(encoding="utf-8") for name in ("live.css", "live.js")
        )

    def show(self, banner: Banner, report: str | None = None) -> None:
        """Put a `banner` on a new `report`, or else on the one that is there."""
        with self.lock:
            if banner != self.banner or report is not None:
                self.banner, self._report, self._is_written = banner, report or self._report, False
            self.write()

    def write(self, again: bool = False) -> None:
        """Write what is not yet on disk. A browser or a virus scanner may hold the page for a
        moment, so a failure is left for the next call.
        """
        with self.lock, suppress(OutputError):
            if again or not self._is_written:
                self._is_written = False
                write_text(self.path, self.text)
                status = {"report": self._name, "banner": self.banner.html}
                write_text(self.path.with_name(STATUS_FILE), f"showStatus({json.dumps(status)});\n")
                self._is_written = True

    @property
    def _name(self) -> str:
        return hashlib.sha256(self._report.encode()).hexdigest()[:16]

    @property
    def text(self) -> str:
        """The content of report.html."""
        ours = (
            f'<!--watch--><style>{self._style}</style><div id="watch" role="status" '
            f'data-report="{self._name}" data-status="{STATUS_FILE}">{self.banner.html}</div>'
            f"<script>{self._script}</script><!--/watch-->"
        )
        head, _, body = self._report.partition(_BODY)
        return head.replace(_OWN_SCRIPTS, _SCRIPTS_BESIDE, 1) + _BODY + ours + body
