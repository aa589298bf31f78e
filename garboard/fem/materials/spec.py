"""The boat file's [materials], [laminates] and [sections]."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from garboard.core.spec import Name, Spec

MAX_PLIES = 200
Fibre = Literal["glass", "carbon", "aramid"]
Weave = Literal["csm", "woven", "biaxial", "double_bias", "quadraxial", "ud"]
Foam = Literal["balsa", "pvc", "pvc_2", "linear_pvc", "san"]
Shape = Literal["top_hat", "flat_bar", "angle", "tee"]
Bond = Literal["polyester", "epoxy", "epoxy_paste"]
Thickness = Annotated[float, Field(strict=True, gt=0, ge=0.001, le=500)]
Size = Annotated[float, Field(strict=True, gt=0, ge=1, le=100_000)]
Stress = Annotated[float, Field(strict=True, gt=0, ge=0.001, le=1e7)]
Density = Annotated[float, Field(strict=True, ge=10, le=25_000)]
Content = Annotated[float, Field(strict=True, ge=0.1, le=0.8)]
Strain = Annotated[float, Field(strict=True, ge=0.01, le=10)]
Weight = Annotated[float, Field(strict=True, ge=10, le=20_000)]
Factor = Annotated[float, Field(strict=True, ge=0.1, le=1)]


class PlySpec(Spec):
    """A cured ply with known properties. It is the same both ways unless told otherwise."""

    kind: Literal["ply"] = Field(
        description="A cured ply whose properties you know, as from tests."
    )
    thickness_mm: Thickness = Field(description="Of one cured ply.")
    e_mpa: Stress = Field(description="The modulus along the ply's 0°.")
    g_mpa: Stress = Field(description="The shear modulus in its plane.")
    tension_mpa: Stress = Field(description="The tensile strength along its 0°.")
    compression_mpa: Stress = Field(description="The compressive strength along its 0°.")
    shear_mpa: Stress = Field(description="The shear strength in its plane.")
    poisson: float | None = Field(
        None,
        strict=True,
        ge=0,
        le=0.95,
        description="Poisson's ratio. Default: G / (E + G) up to 0.8, or 0.3 with e_across_mpa.",
    )
    e_across_mpa: Stress | None = Field(
        None,
        description="The modulus at 90°. Give all three `across` keys, or none if it is balanced.",
    )
    tension_across_mpa: Stress | None = Field(None, description="The tensile strength at 90°.")
    compression_across_mpa: Stress | None = Field(
        None, description="The compressive strength at 90°."
    )
    flexural_mpa: Stress | None = Field(
        None, description="The flexural strength. Default: from tension and compression."
    )
    interlaminar_mpa: Stress | None = Field(
        None,
        description="The shear strength between plies. Default: 8.6, as for polyester at 65 % "
        "fibre by volume.",
    )
    density_kg_m3: Density | None = Field(
        None,
        description="Cured, with its resin. Without it the structure is checked, but not weighed.",
    )
    fibre: Fibre | None = Field(
        None, description="What it is reinforced with, for the minimum scantlings."
    )
    weight_g_m2: Weight | None = Field(
        None, description="Of the dry fibre. Without it, a minimum fibre weight is not assessed."
    )

    @model_validator(mode="after")
    def _across_is_whole(self) -> Self:
        across = (self.e_across_mpa, self.tension_across_mpa, self.compression_across_mpa)
        if any(across) and not all(across):
            raise ValueError(
                "e_across_mpa, tension_across_mpa and compression_across_mpa go together. "
                "Give all three, or none for a balanced fabric"
            )
        if self.e_across_mpa and (self.poisson or 0.3) ** 2 * self.e_across_mpa >= self.e_mpa:
            raise ValueError("poisson is impossible with these moduli. Make e_mpa the greater")
        return self


class FabricSpec(Spec):
    """A dry fabric, whose cured properties follow from its fibre content (Annex C)."""

    kind: Literal["fabric"] = Field(
        description="A dry fabric, whose cured properties follow from its fibre content."
    )
    fibre: Fibre = Field(description="What it is made of.")
    weave: Weave = Field(
        description="csm is chopped strand mat, biaxial 0/90, double_bias ±45, and ud "
        "unidirectional."
    )
    weight_g_m2: Weight = Field(description="Of one dry ply.")
    fibre_mass_fraction: Content | None = Field(
        None, description="The fibre's share of the cured mass. Default: by structure.process."
    )
    fibre_volume_fraction: Content | None = Field(
        None, description="Its share of the volume, in place of that of the mass."
    )
    strains_pct: tuple[Strain, Strain, Strain] | None = Field(
        None, description="At break, in tension, compression and shear. Default: the rule's."
    )
    interlaminar_mpa: Stress | None = Field(
        None, description="The shear strength between plies. Default: from the fibre content."
    )
    sprayed: bool = Field(
        False, strict=True, description="The glass mat is chopped from a gun. For the 2008 edition."
    )

    @model_validator(mode="after")
    def _is_known(self) -> Self:
        if self.sprayed and (self.fibre, self.weave) != ("glass", "csm"):
            raise ValueError('only glass mat is sprayed. Set weave = "csm", or remove sprayed')
        if self.fibre_mass_fraction and self.fibre_volume_fraction:
            raise ValueError("the fibre content is given by mass and by volume. Keep one")
        if self.weave == "csm" and self.fibre != "glass" and not self.strains_pct:
            raise ValueError(f"no strength is known for {self.fibre} mat. Give strains_pct")
        return self


class CoreSpec(Spec):
    """A core from its data sheet, or from its `type` and density."""

    kind: Literal["core"] = Field(
        description="A sandwich's core. Give its two moduli and two strengths, or type and density."
    )
    type: Foam | None = Field(
        None,
        description="With the density, it gives any property that is left out. pvc and pvc_2 are "
        "cross-linked.",
    )
    density_kg_m3: Density | None = Field(
        None, description="Without it the structure is checked, but not weighed."
    )
    e_mpa: Stress | None = Field(None, description="The modulus in compression.")
    g_mpa: Stress | None = Field(None, description="The shear modulus.")
    shear_mpa: Stress | None = Field(None, description="The shear strength.")
    compression_mpa: Stress | None = Field(None, description="The compressive strength.")
    design_factor: Factor | None = Field(
        None,
        description="The share of its strength that is allowed: 0.5 for balsa, 0.55 for foam, "
        "0.65 if it breaks above 35 % strain. Default: by type, or else 0.5.",
    )
    thickness_mm: Thickness | None = Field(None, description="For layers that give none.")

    @model_validator(mode="after")
    def _has_properties(self) -> Self:
        keys = ("e_mpa", "g_mpa", "shear_mpa", "compression_mpa")
        missing = [key for key in keys if getattr(self, key) is None]
        if missing and not (self.type and self.density_kg_m3):
            raise ValueError(f'"{missing[0]}" is missing. Add it, or give type and density_kg_m3')
        return self


class MetalSpec(Spec):
    """A metal, by its modulus and strengths."""

    kind: Literal["metal"] = Field(description="A metal.")
    e_mpa: Stress = Field(description="The modulus, which also tells aluminium from steel.")
    poisson: float = Field(0.3, strict=True, ge=0, lt=0.5, description="Poisson's ratio.")
    yield_mpa: Stress = Field(
        description="The yield or proof stress: as welded, if the structure is."
    )
    ultimate_mpa: Stress = Field(
        description="The tensile strength: as welded, if the structure is."
    )
    density_kg_m3: Density | None = Field(
        None, description="Default: 2660 if the modulus is aluminium's, and 7850 if it is steel's."
    )
    thickness_mm: Thickness | None = Field(None, description="For layers that give none.")

    @model_validator(mode="after")
    def _yields_first(self) -> Self:
        if self.yield_mpa > self.ultimate_mpa:
            raise ValueError("yield_mpa is above ultimate_mpa. Swap or correct them")
        return self


class WoodSpec(Spec):
    """Properties follow from the density, unless given. The grain runs along the first axis."""

    kind: Literal["plywood", "softwood", "hardwood"] = Field(
        description="Wood. Its grain, or plywood's face grain, runs along 0°."
    )
    density_kg_m3: float = Field(
        strict=True, ge=250, le=1200, description="It gives any property that is left out."
    )
    plies: Literal[5, 7, 9, 11, 13, 15] = Field(7, description="How many veneers the plywood has.")
    thin_faces: bool = Field(
        False, strict=True, description="The plywood's face veneers are thinner than the rest."
    )
    e_mpa: Stress | None = Field(None, description="The modulus along the grain.")
    e_across_mpa: Stress | None = Field(None, description="The modulus across the grain.")
    flexural_mpa: Stress | None = Field(None, description="The flexural strength along the grain.")
    flexural_across_mpa: Stress | None = Field(
        None, description="The flexural strength across the grain."
    )
    shear_mpa: Stress | None = Field(None, description="The shear strength in its plane.")
    thickness_mm: Thickness | None = Field(None, description="For layers that give none.")


AnyMaterial = PlySpec | FabricSpec | CoreSpec | MetalSpec | WoodSpec
MaterialSpec = Annotated[AnyMaterial, Field(discriminator="kind")]


class LayerSpec(Spec):
    """One layer of a laminate, or `count` alike."""

    material: Name = Field(
        description="From [materials] or the library. The name alone will do for a whole layer."
    )
    thickness_mm: Thickness | None = Field(
        None, description="Of each ply. Default: the material's."
    )
    angle_deg: float = Field(
        0.0,
        strict=True,
        ge=-180,
        le=180,
        description="From fore-and-aft on the hull, from level on a transom or bulkhead, from "
        "length_mm on a typed panel, or from a stiffener's length.",
    )
    count: int = Field(
        1,
        strict=True,
        ge=1,
        le=MAX_PLIES,
        description="How many such plies. A laminate may have 200 in all.",
    )


def _named(layer: Any) -> Any:
    return {"material": layer} if isinstance(layer, str) else layer


def _has_plies(layers: list[LayerSpec]) -> list[LayerSpec]:
    if not layers:
        raise ValueError("the laminate has no plies. List them from the inside to the outside")
    if sum(layer.count for layer in layers) > MAX_PLIES:
        raise ValueError(f"the laminate has over {MAX_PLIES} plies, the limit. Merge like plies")
    return layers


Layer = Annotated[LayerSpec, BeforeValidator(_named, json_schema_input_type=Name | LayerSpec)]
LaminateSpec = Annotated[list[Layer], AfterValidator(_has_plies)]


class RivetSpec(Spec):
    """The rivets that hold a stiffener to its plating."""

    diameter_mm: Size = Field(description="Of each rivet.")
    pitch_mm: Size = Field(description="From one rivet to the next in a row.")
    rows: int = Field(1, strict=True, ge=1, le=10, description="How many rows share the load.")
    design_shear_mpa: Stress = Field(description="What the rivet's metal is allowed in shear.")


class SectionSpec(Spec):
    """A stiffener's profile, of one `material` or of laminates. A top hat's flange is its crown."""

    shape: Shape = Field(
        description="The profile. A top hat has two webs, and its flange is its crown."
    )
    height_mm: Size = Field(description="Of the web, clear between the plating and the flange.")
    flange_mm: Size | None = Field(
        None, description="The width of the flange or crown. A flat bar has none."
    )
    base_mm: Size | None = Field(
        None, description="A top hat's width at the plating. Default: flange_mm."
    )
    material: Name | None = Field(
        None, description="For a profile of one material, with thickness_mm."
    )
    thickness_mm: Thickness | None = Field(None, description="Of each web, in that material.")
    flange_thickness_mm: Thickness | None = Field(
        None, description="Of the flange. Default: thickness_mm."
    )
    laminate: Name | None = Field(
        None, description="Of each web, in place of material and thickness_mm."
    )
    flange_laminate: Name | None = Field(
        None, description="Of the flange or crown. Default: the web's."
    )
    former: Name | None = Field(None, description="The core in a top hat. It adds only mass.")
    bonding_mm: Size | None = Field(
        None,
        description="Each web's lap onto the plating, which counts in the rule's section. Without "
        "it, a fibre stiffener's bond is checked at 50.",
    )
    bond: Bond | None = Field(
        None, description="The adhesive that holds it to the plating. Default: polyester."
    )
    rivets: RivetSpec | None = Field(
        None, description="The rivets that hold it, in place of a bond."
    )
    cap_laminate: Name | None = Field(
        None, description="More plies on the flange or crown. The finite elements leave them out."
    )
    cap_mm: Size | None = Field(None, description="The width of those plies. Default: flange_mm.")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        solid = self.material or self.thickness_mm or self.flange_thickness_mm
        if (solid and (self.laminate or self.flange_laminate)) or not (
            self.laminate or (self.material and self.thickness_mm)
        ):
            raise ValueError("give either material and thickness_mm, or laminate")
        flanged = self.flange_mm or self.flange_thickness_mm or self.flange_laminate
        if self.cap_mm and not self.cap_laminate:
            raise ValueError("cap_mm needs cap_laminate. Add it")
        if self.bond and self.rivets:
            raise ValueError("bond and rivets are both given. Keep the one that carries the load")
        if self.shape == "flat_bar" and (flanged or self.cap_laminate):
            raise ValueError('a flat bar has no flange. Use shape = "angle" or "tee"')
        if self.shape != "flat_bar" and not self.flange_mm:
            raise ValueError('"flange_mm" is missing. Add the width of the flange or crown')
        if self.shape != "top_hat" and (self.base_mm or self.former):
            raise ValueError('base_mm and former belong to shape = "top_hat". Remove them')
        return self
