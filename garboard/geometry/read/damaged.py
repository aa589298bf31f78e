"""The message for a file that no reader can make sense of."""

from garboard.errors import HullError


def cut_short(kind: str) -> HullError:
    """The error for a file that is not a whole one of this format."""
    return HullError(
        f"the file is cut short, damaged, or not {kind} at all. Copy or export it again."
    )
