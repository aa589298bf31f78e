"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from garboard.errors import InputError, LimitError, OutputError, warn

MAX_TEXT_BYTES = 20_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def beside(source: Path, name: str) -> Path:
    """The path of a file that the file `source` names, with either kind of slash."""
    return source.parent / name.replace("\\", "/")


def named_from(folder: Path, path: Path) -> str:
    """The name by which a file in `folder` finds `path`. It is the reverse of `beside`."""
    whole = path.parent.resolve() / path.name  # ".." from a linked folder leads to its true parent
    try:
        return Path(os.path.relpath(whole, folder.resolve())).as_posix()
    except ValueError:  # Windows has no path from one drive to another
        return whole.as_posix()


def read_bytes(path: Path, max_bytes: int = MAX_TEXT_BYTES) -> bytes:
    """The file's content, or one message if it is missing, empty or too large."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Give the path of a file in it.")
        if (size := path.stat().st_size) > max_bytes:
            raise LimitError(
                f"{path}: the file has {size / 1e6:.0f} MB and the limit is "
                f"{max_bytes / 1e6:.0f} MB. Save it again with only what is needed."
            )
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"{path}: it cannot be read ({reason}). Check its name and permissions."
        ) from None
    if not data.strip():
        raise InputError(f"{path}: the file is empty. Save or export it again.")
    return data


def read_text(path: Path, max_bytes: int = MAX_TEXT_BYTES) -> str:
    """The file as text with plain newlines, whatever its encoding."""
    return decode(read_bytes(path, max_bytes), str(path))


def decode(data: bytes, place: str) -> str:
    """The text of UTF-8, -16 or -32 bytes; or else of Windows-1252, with a warning.

    `place` names the file in messages.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:400].count(0) > len(data[:400]) // 4:
        encoding = "utf-16-be" if data[:400:2].count(0) > data[1:400:2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(
                f"{place}: the file is cut short or is not text. Save it again as UTF-8."
            ) from None
        text = data.decode("cp1252", errors="replace")
        # Code pages differ only in letters, so no figure depends on this guess.
        word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
        if word and "\0" not in text:
            warn(
                f'{place}: the file is not UTF-8, so it was read as Windows-1252 ("{word[0]}"). '
                "If names look wrong, save it as UTF-8."
            )
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{place}: the file is not text. Save it again as UTF-8 text.")
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\0\x1a"))


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A scratch path with the same ending, which replaces `path` only if the block succeeds."""
    if path.is_dir():
        raise OutputError(f"{path}: this is a folder. Give the name of a file to write.")
    scratch = path.with_name(f".{secrets.token_hex(4)}.{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        os.replace(scratch, path)  # noqa: PTH105
    except OSError as error:
        raise OutputError(
            f"{path}: it cannot be written ({error.strerror or error}). "
            "Close any program that has it open, or choose another place."
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text, replacing `path` only when all of it is written."""
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def safe_name(text: str) -> str:
    """The user's text as a file name or solver label that is valid on every system."""
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", text).strip("_-")[:60] or "unnamed"
    return f"{name}_" if re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", name) else name
