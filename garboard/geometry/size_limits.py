"""How large a hull file may be, so that reading one cannot exhaust the machine."""

from garboard.errors import LimitError

MAX_FILE_BYTES = 800_000_000
MAX_NURBS_FILE_BYTES = 200_000_000
MAX_TRIANGLES = 3_000_000
MAX_FACES = 5_000


def check_triangles(count: int) -> None:
    """Refuse a hull with more triangles than the limit."""
    if count > MAX_TRIANGLES:
        raise LimitError(
            f"it has {count:,} triangles, and the limit is {MAX_TRIANGLES:,}. "
            "Export a coarser mesh: 100,000 triangles are ample."
        )


def check_faces(count: int, limit: int = MAX_FACES) -> None:
    """Refuse a hull with more NURBS faces than the limit."""
    if count > limit:
        raise LimitError(
            f"it has {count:,} faces, and the limit is {MAX_FACES:,}. Export the hull alone, or "
            "choose it with --layer or --object. If the faces are facets, export a mesh."
        )
