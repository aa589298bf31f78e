"""The boat file's [hull.parts] table."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from garboard.core.spec import Name, Span, Spec


class PartBox(Spec):
    """All that lies in a box, in the hull's axes. A range that is left out has no bounds."""

    x_m: Span | None = Field(
        default=None, description="From aft to forward, in the hull's own axes. Default: unbounded."
    )
    y_m: Span | None = Field(
        default=None, description="From starboard to port. Default: unbounded."
    )
    z_m: Span | None = Field(default=None, description="From low to high. Default: unbounded.")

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

    shell: Selectors = Field(
        default=(),
        description="The bottom and sides. Each role takes a list of layers, objects (* is a "
        "wildcard) and boxes.",
    )
    transom: Selectors = Field(default=(), description="The hull's after face.")
    deck: Selectors = Field(default=(), description="The deck, from sheer to sheer.")
    superstructure: Selectors = Field(default=(), description="Deckhouses and coachroofs.")
    recess: Selectors = Field(default=(), description="Cockpits and wells.")
    bulwark: Selectors = Field(default=(), description="Sides that stand above the deck.")
    keel: Selectors = Field(default=(), description="Fin, long and bilge keels.")
    bulb: Selectors = Field(default=(), description="A keel's bulb.")
    skeg: Selectors = Field(default=(), description="Skegs and deadwood.")
    board: Selectors = Field(default=(), description="Centreboards, daggerboards and leeboards.")
    rudder: Selectors = Field(default=(), description="Rudder blades.")
    rail: Selectors = Field(default=(), description="Spray rails and rubbing strakes.")
    beam: Selectors = Field(default=(), description="Crossbeams and trampolines.")
    rig: Selectors = Field(default=(), description="Spars, bowsprit and sails.")
    fitting: Selectors = Field(
        default=(), description="Gear that floats nothing, but catches the wind."
    )
    ignored: Selectors = Field(
        default=(), description="What is no part of the boat, such as a cradle or the sea."
    )

    @property
    def names(self) -> list[tuple[str, str]]:
        """Each (role, name or pattern)."""
        return [(role, each) for role, own in self for each in own if isinstance(each, str)]

    @property
    def boxes(self) -> list[tuple[str, PartBox]]:
        """Each (role, box)."""
        return [(role, each) for role, own in self for each in own if isinstance(each, PartBox)]
