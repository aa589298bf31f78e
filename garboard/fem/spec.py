"""The boat file's [structure], and the check that every name used in it is defined."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from garboard.core.spec import Name, Positive, Spec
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
    Thickness,
)
from garboard.fem.typed_spec import Flag, PanelSpec, StiffenerSpec
from garboard.fem.typed_spec import MemberSpec as MemberSpec  # released under this path
from garboard.fem.whole_boat_spec import DetailsSpec, HullGirderSpec, KeelSpec, RudderSpec

MAX_MEMBERS = 5000
Thicknesses = Annotated[list[Thickness], Field(max_length=40)]


class StockSpec(Spec):
    """What sizing may choose from."""

    plies: list[Name] = Field(
        default_factory=list,
        max_length=8,
        description="Up to 8 fabrics or plies. Every material in stock needs a density.",
    )
    most_plies: int | None = Field(
        None,
        strict=True,
        ge=1,
        le=40,
        description="In one skin. Default: 30 of one fabric, 25 of two, 10 of three, 7 of four, 3 "
        "of eight. The limit is 5,000 different skins.",
    )
    cores: list[Name] = Field(
        default_factory=list,
        max_length=8,
        description="Core materials. With none, only single skins are tried.",
    )
    core_thicknesses_mm: Thicknesses = Field(
        default_factory=list, description="In which each core is to be had."
    )
    plates: list[Name] = Field(
        default_factory=list, max_length=8, description="Metals or plywoods."
    )
    plate_thicknesses_mm: Thicknesses = Field(
        default_factory=list, description="In which each plate is to be had."
    )
    sections: list[Name] = Field(
        default_factory=list,
        max_length=100,
        description="Names from [sections]. With none, stiffeners keep theirs, and are checked on "
        "the new plating.",
    )
    least_factor: float = Field(
        1.0, strict=True, ge=1, le=10, description="The capacity over demand to reach in strength."
    )
    advised_minima: Flag = Field(
        True, description="Keep to minimum scantlings even where they are only advice."
    )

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

    rule: Literal["iso12215-5:2019", "iso12215-5:2008", "lloyds-ssc", "bureau-veritas"] = Field(
        "iso12215-5:2019", description="The scantling rule."
    )
    build_factor: Factor | None = Field(
        None, description="kBB, for the 2019 edition. Default: by process and quality."
    )
    process: Literal["hand", "hand_complex", "infusion", "prepreg"] | None = Field(
        None,
        description="How fibre is laid up, which gives its fibre content and kBB. Default: hand.",
    )
    quality: Literal["low", "high", "tested"] | None = Field(
        None,
        description="Gives kBB: by hand, 0.75 if low and 0.95 if high; by infusion or prepreg, "
        "0.8 and 1; if tested, 1. Under 2008, fabrics keep 0.8 of their moduli and strengths "
        "unless tested. Default: low.",
    )
    method: Literal["enhanced", "simplified"] = Field(
        "enhanced",
        description="For 2019. enhanced goes ply by ply, with kAM 0.95. simplified has kAM 0.9, "
        "and takes a balanced single skin by its flexural strength.",
    )
    gz60_m: float | None = Field(
        None,
        strict=True,
        gt=0,
        le=20,
        description="For kSLS, where mass ≤ 5 LWL³ under sail in category A or B: the greatest GZ "
        "up to 60°, with crew and ballast to windward. Default: from the heaviest condition's GZ "
        "curve; with no hull, nothing passes.",
    )
    puncture_warning: Flag = Field(
        False, description="The owner's manual warns of thin skins, so k6 is 0.9."
    )
    panels_file: str | None = Field(
        None,
        description="A CSV or xlsx sheet of up to 5,000 [[panels]], with their keys as its "
        "columns. A heading may read `Width (mm)`.",
    )
    stiffeners_file: str | None = Field(None, description="The same for [[stiffeners]].")
    mass_allowance_pct: float = Field(
        0.0,
        strict=True,
        ge=0,
        le=200,
        description="Added to the structure's mass for overlaps, welds, resin in the core and "
        "paint.",
    )
    unconfirmed: dict[str, Positive] = Field(
        default_factory=dict,
        description="Your own figures for the rule's unconfirmed values, by their names.",
    )
    lloyds: LloydsSpec | None = Field(
        None, description="The sea state and factors that Lloyd's rule needs."
    )
    bureau_veritas: VeritasSpec | None = Field(
        None, description="The factors and cross beams for Bureau Veritas's rule."
    )
    stock: StockSpec | None = Field(None, description="What sizing may choose from.")
    hull_girder: HullGirderSpec = Field(
        default=HullGirderSpec.model_validate({}),
        description="What bears on the hull's bending, and its model does not show.",
    )
    details: DetailsSpec = Field(
        default=DetailsSpec.model_validate({}), description="Local reinforcement, by ISO 12215-6."
    )
    keel: KeelSpec | None = Field(None, description="A ballast keel's bolts and floors.")
    rudder: RudderSpec | None = Field(None, description="A rudder's stock.")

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

    materials: dict[Name, MaterialSpec] = Field(
        default_factory=dict,
        max_length=500,
        description="Your own materials, by name. One replaces the library's of the same name.",
    )
    laminates: dict[Name, LaminateSpec] = Field(
        default_factory=dict,
        max_length=500,
        description="By name, each a list of layers from the inside to the outside.",
    )
    sections: dict[Name, SectionSpec] = Field(
        default_factory=dict, max_length=500, description="The profiles of stiffeners, by name."
    )
    structure: StructureSpec | None = Field(
        default=None, description="The scantling rule, the way of building, and the layout."
    )
    panels: list[PanelSpec] = Field(
        default_factory=list,
        max_length=MAX_MEMBERS,
        description="Typed panels, beside or instead of those cut from the hull.",
    )
    stiffeners: list[StiffenerSpec] = Field(
        default_factory=list,
        max_length=MAX_MEMBERS,
        description="Typed stiffeners, beside or instead of those cut from the hull.",
    )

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
                kind = find_material(used, self.materials, place).kind
                if kind not in kinds[key].split():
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
