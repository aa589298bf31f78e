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

    kind: Literal["ply"]
    thickness_mm: Thickness
    e_mpa: Stress
    g_mpa: Stress
    tension_mpa: Stress
    compression_mpa: Stress
    shear_mpa: Stress
    poisson: float | None = Field(None, strict=True, ge=0, le=0.95)
    e_across_mpa: Stress | None = None
    tension_across_mpa: Stress | None = None
    compression_across_mpa: Stress | None = None
    flexural_mpa: Stress | None = None
    interlaminar_mpa: Stress | None = None
    density_kg_m3: Density | None = Field(None, description="Cured, with its resin.")
    fibre: Fibre | None = None
    weight_g_m2: Weight | None = Field(None, description="Of the dry fibre.")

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

    kind: Literal["fabric"]
    fibre: Fibre
    weave: Weave = Field(description="biaxial is 0/90, and double_bias is ±45.")
    weight_g_m2: Weight
    fibre_mass_fraction: Content | None = Field(None, description="Default: by structure.process.")
    fibre_volume_fraction: Content | None = None
    strains_pct: tuple[Strain, Strain, Strain] | None = Field(
        None, description="At break, in tension, compression and shear."
    )
    interlaminar_mpa: Stress | None = None
    sprayed: bool = Field(False, strict=True, description="Chopped glass from a gun, for 2008.")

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

    kind: Literal["core"]
    type: Foam | None = None
    density_kg_m3: Density | None = None
    e_mpa: Stress | None = None
    g_mpa: Stress | None = None
    shear_mpa: Stress | None = None
    compression_mpa: Stress | None = None
    design_factor: Factor | None = Field(
        None, description="0.5 for balsa, 0.55 for foam, 0.65 if it breaks above 35 % strain."
    )
    thickness_mm: Thickness | None = None

    @model_validator(mode="after")
    def _has_properties(self) -> Self:
        keys = ("e_mpa", "g_mpa", "shear_mpa", "compression_mpa")
        missing = [key for key in keys if getattr(self, key) is None]
        if missing and not (self.type and self.density_kg_m3):
            raise ValueError(f'"{missing[0]}" is missing. Add it, or give type and density_kg_m3')
        return self


class MetalSpec(Spec):
    """A metal, by its modulus and strengths."""

    kind: Literal["metal"]
    e_mpa: Stress
    poisson: float = Field(0.3, strict=True, ge=0, lt=0.5)
    yield_mpa: Stress = Field(description="As welded, if the structure is welded.")
    ultimate_mpa: Stress = Field(description="As welded, if the structure is welded.")
    density_kg_m3: Density | None = Field(None, description="Default: of aluminium or steel.")
    thickness_mm: Thickness | None = None

    @model_validator(mode="after")
    def _yields_first(self) -> Self:
        if self.yield_mpa > self.ultimate_mpa:
            raise ValueError("yield_mpa is above ultimate_mpa. Swap or correct them")
        return self


class WoodSpec(Spec):
    """Properties follow from the density, unless given. The grain runs along the first axis."""

    kind: Literal["plywood", "softwood", "hardwood"]
    density_kg_m3: float = Field(strict=True, ge=250, le=1200)
    plies: Literal[5, 7, 9, 11, 13, 15] = 7
    thin_faces: bool = Field(False, strict=True, description="Plywood's face plies are thinner.")
    e_mpa: Stress | None = None
    e_across_mpa: Stress | None = None
    flexural_mpa: Stress | None = None
    flexural_across_mpa: Stress | None = None
    shear_mpa: Stress | None = None
    thickness_mm: Thickness | None = None


AnyMaterial = PlySpec | FabricSpec | CoreSpec | MetalSpec | WoodSpec
MaterialSpec = Annotated[AnyMaterial, Field(discriminator="kind")]


class LayerSpec(Spec):
    """One layer of a laminate, or `count` alike."""

    material: Name
    thickness_mm: Thickness | None = None
    angle_deg: float = Field(
        0.0,
        strict=True,
        ge=-180,
        le=180,
        description="From fore-and-aft; from the length of a typed panel; or from a stiffener.",
    )
    count: int = Field(1, strict=True, ge=1, le=MAX_PLIES)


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

    diameter_mm: Size
    pitch_mm: Size
    rows: int = Field(1, strict=True, ge=1, le=10)
    design_shear_mpa: Stress = Field(description="What the rivet's metal is allowed in shear.")


class SectionSpec(Spec):
    """A stiffener's profile, of one `material` or of laminates. A top hat's flange is its crown."""

    shape: Shape
    height_mm: Size = Field(description="Of the web, from the plating to the flange.")
    flange_mm: Size | None = Field(None, description="The width of the flange or crown.")
    base_mm: Size | None = Field(None, description="A top hat's width at the plating.")
    material: Name | None = None
    thickness_mm: Thickness | None = None
    flange_thickness_mm: Thickness | None = None
    laminate: Name | None = Field(None, description="Of each web.")
    flange_laminate: Name | None = None
    former: Name | None = Field(None, description="The core in a top hat. It adds only mass.")
    bonding_mm: Size | None = Field(None, description="Each web's lap onto the plating.")
    bond: Bond | None = Field(None, description="What holds it on. Default: polyester.")
    rivets: RivetSpec | None = None
    cap_laminate: Name | None = Field(None, description="More plies on the flange or crown.")
    cap_mm: Size | None = Field(None, description="Their width. Default: the flange's.")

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
