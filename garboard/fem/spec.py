"""Boat-file tables for materials, laminates and structure."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from garboard.core.spec import Fraction, Name, Positive, Spec
from garboard.errors import suggest
from garboard.fem.class_rules_spec import LloydsSpec, VeritasSpec
from garboard.fem.layout.spec import LayoutSpec
from garboard.fem.materials.library import find_material
from garboard.fem.materials.spec import (
    FabricSpec,
    Factor,
    LaminateSpec,
    MaterialSpec,
    SectionSpec,
    Size,
    Thickness,
)
from garboard.fem.whole_boat_spec import DetailsSpec, HullGirderSpec, KeelSpec, RudderSpec

MAX_MEMBERS = 5000
Zone = Literal[
    "bottom", "side", "transom", "deck", "wet_deck", "bulwark", "closed_cockpit_side",
    "superstructure_front", "superstructure_side", "superstructure_aft", "superstructure_top",
    "bulkhead", "watertight_bulkhead", "collision_bulkhead", "tank",
]  # fmt: skip
Place = Annotated[float, Field(strict=True, ge=-200, le=200)]
Camber = Annotated[float, Field(strict=True, ge=0, le=10_000)]
Flag = Annotated[bool, Field(strict=True)]
Thicknesses = Annotated[list[Thickness], Field(max_length=40)]


class MemberSpec(Spec):
    """What a typed panel and a typed stiffener share."""

    name: Name
    zone: Zone
    laminate: Name
    x_m: Place | None = Field(None, description="From the aft end of the waterline.")
    height_m: Place | None = Field(None, description="Of the centre, above the waterline.")
    deck_height_m: Place | None = Field(None, description="Of the deck edge or bulkhead's top.")
    chine_height_m: Place | None = None
    head_m: float | None = Field(
        None, strict=True, gt=0, le=100, description="Of water, on a bulkhead or tank."
    )
    wet_share: Fraction | None = Field(None, description="Of a side or transom, under water.")
    walking: Flag | None = Field(None, description="Default: true on a deck or top.")
    inner: Flag = Field(False, description="On a catamaran's side, facing the other hull.")
    pressure_kpa: float | None = Field(
        None, strict=True, gt=0, ge=1e-6, le=1e5, description="Replaces the rule's pressure."
    )
    count: int = Field(1, strict=True, ge=0, le=1000, description="How many, for the mass.")


class PanelSpec(MemberSpec):
    """A typed panel."""

    length_mm: Size
    width_mm: Size
    camber_length_mm: Camber = 0.0
    camber_width_mm: Camber = Field(0.0, description="The crown over the width's chord.")
    curvature_factor: float | None = Field(
        None, strict=True, ge=0.5, le=1, description="kC, in place of that from the camber."
    )

    @model_validator(mode="after")
    def _camber_fits(self) -> Self:
        if 2 * self.camber_width_mm > self.width_mm or 2 * self.camber_length_mm > self.length_mm:
            raise ValueError("a camber is over half its span. Give the crown height, in mm")
        return self


class StiffenerSpec(MemberSpec):
    """A typed stiffener. Its `laminate` is the plating that it stands on."""

    section: Name | None = Field(None, description="Leave it out to be told what is needed.")
    span_mm: Size
    spacing_mm: Size
    camber_mm: Camber = 0.0
    transverse: Flag = False
    primary: Flag | None = Field(None, description="For class rules. Default: if transverse.")
    ends: Literal["fixed", "partly_fixed", "simple"] | None = None
    attached: Flag = Field(True, description="False for a stiffener clear of the plating.")


class StockSpec(Spec):
    """What sizing may choose from."""

    plies: list[Name] = Field(default_factory=list, max_length=8)
    most_plies: int | None = Field(None, strict=True, ge=1, le=40, description="In one skin.")
    cores: list[Name] = Field(default_factory=list, max_length=8)
    core_thicknesses_mm: Thicknesses = Field(default_factory=list)
    plates: list[Name] = Field(default_factory=list, max_length=8, description="Metal or plywood.")
    plate_thicknesses_mm: Thicknesses = Field(default_factory=list)
    sections: list[Name] = Field(default_factory=list, max_length=100)
    least_factor: float = Field(1.0, strict=True, ge=1, le=10, description="Capacity over demand.")
    advised_minima: Flag = Field(True, description="Keep to minima that are only advice.")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not (self.plies or self.plates):
            raise ValueError("there is nothing to choose from. List plies or plates")
        if self.cores and not (self.plies and self.core_thicknesses_mm):
            raise ValueError("cores need plies and core_thicknesses_mm. Add them")
        if self.plates and not self.plate_thicknesses_mm:
            raise ValueError("plates need plate_thicknesses_mm. Add it")
        return self


class StructureSpec(LayoutSpec):
    """[structure]: the rule, the way of building, and the layout."""

    rule: Literal["iso12215-5:2019", "iso12215-5:2008", "lloyds-ssc", "bureau-veritas"] = (
        "iso12215-5:2019"
    )
    build_factor: Factor | None = Field(None, description="kBB. Default: by process and quality.")
    process: Literal["hand", "hand_complex", "infusion", "prepreg"] | None = None
    quality: Literal["low", "high", "tested"] | None = None
    method: Literal["enhanced", "simplified"] = Field(
        "enhanced", description="For 2019: ply by ply, or a single skin by its flexural strength."
    )
    gz60_m: float | None = Field(
        None, strict=True, gt=0, le=20, description="Greatest GZ to 60°, crew to windward."
    )
    puncture_warning: Flag = Field(False, description="The owner's manual warns of thin skins.")
    panels_file: str | None = Field(None, description="A CSV or xlsx sheet of [[panels]].")
    stiffeners_file: str | None = None
    mass_allowance_pct: float = Field(
        0.0, strict=True, ge=0, le=200, description="For overlaps, welds, resin uptake and paint."
    )
    unconfirmed: dict[str, Positive] = Field(default_factory=dict)
    lloyds: LloydsSpec | None = None
    bureau_veritas: VeritasSpec | None = None
    stock: StockSpec | None = None
    hull_girder: HullGirderSpec = HullGirderSpec.model_validate({})
    details: DetailsSpec = DetailsSpec.model_validate({})
    keel: KeelSpec | None = None
    rudder: RudderSpec | None = None

    @model_validator(mode="after")
    def _has_rule_data(self) -> Self:
        if self.rule == "lloyds-ssc" and not self.lloyds:
            raise ValueError(
                "Lloyd's rule needs a sea state. Add [structure.lloyds] with wave_height_m and "
                "running_trim_deg"
            )
        return self


class StructureTables(Spec):
    """The boat file's top-level keys for materials and structure."""

    materials: dict[Name, MaterialSpec] = Field(default_factory=dict, max_length=500)
    laminates: dict[Name, LaminateSpec] = Field(
        default_factory=dict, max_length=500, description="Each from the inside to the outside."
    )
    sections: dict[Name, SectionSpec] = Field(default_factory=dict, max_length=500)
    structure: StructureSpec | None = None
    panels: list[PanelSpec] = Field(default_factory=list, max_length=MAX_MEMBERS)
    stiffeners: list[StiffenerSpec] = Field(default_factory=list, max_length=MAX_MEMBERS)

    @property
    def structure_or_default(self) -> StructureSpec:
        """[structure], or its defaults if the file has none."""
        return self.structure or StructureSpec.model_validate({})

    @model_validator(mode="after")
    def _structure_names_are_known(self) -> Self:
        self._check_materials()
        for place, name in self._laminates_used():
            require_known(name, self.laminates, "laminate", place)
        for place, name in self._sections_used():
            require_known(name, self.sections, "section", place)
        require_distinct(member.name for member in (*self.panels, *self.stiffeners))
        return self

    def _check_materials(self) -> None:
        for name, layers in self.laminates.items():
            for layer in layers:
                material = find_material(layer.material, self.materials, f"laminates.{name}")
                if not (
                    layer.thickness_mm or isinstance(material, FabricSpec) or material.thickness_mm
                ):
                    raise ValueError(
                        f'laminates.{name}: "{layer.material}" has no thickness. '
                        f'Write {{ material = "{layer.material}", thickness_mm = ... }}'
                    )
        for name, section in self.sections.items():
            for used in filter(None, (section.material, section.former)):
                find_material(used, self.materials, f"sections.{name}")
        stock = self.structure and self.structure.stock
        kinds = {"plies": "ply fabric", "cores": "core", "plates": "metal plywood"}
        for key in kinds if stock else ():
            for used in getattr(stock, key):
                place = f"structure.stock.{key}"
                if (kind := find_material(used, self.materials, place).kind) not in kinds[
                    key
                ].split():
                    raise ValueError(f'{place}: "{used}" is of kind {kind}. Move or remove it')

    def _laminates_used(self) -> Iterator[tuple[str, str | None]]:
        for name, section in self.sections.items():
            yield f"sections.{name}.laminate", section.laminate
            yield f"sections.{name}.flange_laminate", section.flange_laminate
            yield f"sections.{name}.cap_laminate", section.cap_laminate
        for key in ("panels", "stiffeners"):
            yield from ((f'{key}["{m.name}"]', m.laminate) for m in getattr(self, key))
        yield from self._structure_uses("laminate", "laminate")
        for key, used in self.structure.details.laminates_used() if self.structure else ():
            yield f"structure.details.{key}", used

    def _sections_used(self) -> Iterator[tuple[str, str | None]]:
        yield from ((f'stiffeners["{m.name}"]', m.section) for m in self.stiffeners)
        yield from self._structure_uses("section", "longitudinal", "frame")
        if self.structure:
            yield "structure.details.keel_section", self.structure.details.keel_section
        if self.structure and self.structure.keel:
            yield "structure.keel.floor", self.structure.keel.floor
        if self.structure and self.structure.stock:
            yield from (("structure.stock.sections", n) for n in self.structure.stock.sections)

    def _structure_uses(self, beam_key: str, *zone_keys: str) -> Iterator[tuple[str, str]]:
        if not self.structure:
            return
        for key in zone_keys:
            yield from ((f"structure.{at}", name) for at, name in self.structure.names_used(key))
        veritas = self.structure.bureau_veritas
        for beam in veritas.cross_beams if veritas else ():
            yield f'structure.bureau_veritas.cross_beams["{beam.name}"]', getattr(beam, beam_key)


def require_known(name: str | None, known: Collection[str], what: str, place: str) -> None:
    """Refuse a name that is not defined, and suggest the nearest."""
    if name is not None and name not in known:
        raise ValueError(f'{place}: there is no {what} "{name}". {suggest(name, known)}')


def require_distinct(names: Iterable[str]) -> None:
    """Refuse two members of one name."""
    for name, times in Counter(names).items():
        if times > 1:
            raise ValueError(
                f'{times} panels or stiffeners are named "{name}". Rename all but one.'
            )
