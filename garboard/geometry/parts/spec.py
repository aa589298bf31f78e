"""The boat file's [hull.parts] table."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from garboard.core.spec import Name, Span, Spec


class PartBox(Spec):
    """All that lies in a box, in the hull's axes. A range that is left out has no bounds."""

    x_m: Span | None = None
    y_m: Span | None = None
    z_m: Span | None = None

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if not (self.x_m or self.y_m or self.z_m):
            raise ValueError("this box would hold the whole boat. Give x_m, y_m or z_m")
        return self


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | dict) else value


Selector = Annotated[
    Annotated[Name, Tag("name")] | Annotated[PartBox, Tag("box")],
    Discriminator(lambda value: "box" if isinstance(value, dict | PartBox) else "name"),
]
Selectors = Annotated[tuple[Selector, ...], BeforeValidator(_as_list), Field(max_length=200)]


class PartsSpec(Spec):
    """For each role: the layers or objects (* is a wildcard), or the boxes, that have it."""

    shell: Selectors = ()
    transom: Selectors = ()
    deck: Selectors = ()
    superstructure: Selectors = ()
    recess: Selectors = ()
    bulwark: Selectors = ()
    keel: Selectors = ()
    bulb: Selectors = ()
    skeg: Selectors = ()
    board: Selectors = ()
    rudder: Selectors = ()
    rail: Selectors = ()
    beam: Selectors = ()
    rig: Selectors = ()
    fitting: Selectors = ()
    ignored: Selectors = ()

    @property
    def names(self) -> list[tuple[str, str]]:
        """Each (role, name or pattern)."""
        return [(role, each) for role, own in self for each in own if isinstance(each, str)]

    @property
    def boxes(self) -> list[tuple[str, PartBox]]:
        """Each (role, box)."""
        return [(role, each) for role, own in self for each in own if isinstance(each, PartBox)]
