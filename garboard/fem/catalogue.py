"""A boat's materials, laminates and sections, resolved from their tables."""

from collections.abc import Iterable

from garboard.errors import InputError, assume, warn
from garboard.fem.materials import annex_c, annex_c_2008, properties
from garboard.fem.materials.laminate import Laminate, Ply, Section
from garboard.fem.materials.library import find_material
from garboard.fem.materials.material import Material
from garboard.fem.materials.spec import (
    CoreSpec,
    FabricSpec,
    LayerSpec,
    MetalSpec,
    PlySpec,
    SectionSpec,
)
from garboard.fem.spec import StructureSpec, StructureTables


class Catalogue:
    """A boat's materials, `laminates` and `sections` by name, from its `tables` (`boat.spec`).

    `materials` holds those that have been used, the library's included.
    """

    def __init__(self, tables: StructureTables) -> None:
        self._tables, self._structure = tables, tables.structure_or_default
        self._is_2008 = self._structure.rule == "iso12215-5:2008"
        self.materials: dict[str, Material] = {}
        self.laminates = {
            name: Laminate(name, tuple(self._plies(layers)))
            for name, layers in tables.laminates.items()
        }
        self.sections = {name: self._section(name, spec) for name, spec in tables.sections.items()}

    def under(self, structure: StructureSpec) -> "Catalogue":
        """The same tables under another [structure], whose rule may give other properties."""
        return Catalogue(self._tables.model_copy(update={"structure": structure}))

    def material(self, name: str) -> Material:
        """The material of this `name`: the boat file's own, or else the library's."""
        if name not in self.materials:
            self.materials[name] = self._resolve(name)
        return self.materials[name]

    def _resolve(self, name: str) -> Material:
        try:
            spec = find_material(name, self._tables.materials, "[materials]")
        except ValueError as error:
            raise InputError(str(error)) from None
        match spec:
            case PlySpec():
                return properties.typed_ply(name, spec)
            case FabricSpec():
                return self._fabric(name, spec)
            case CoreSpec():
                return properties.core(name, spec)
            case MetalSpec():
                return properties.metal(name, spec)
        return properties.wood(name, spec, confirmed=self._is_2008)

    def _fabric(self, name: str, spec: FabricSpec) -> Material:
        structure = self._structure
        if not (structure.process or spec.fibre_mass_fraction or spec.fibre_volume_fraction):
            warn(
                "structure.process is not given, so fabrics with no fibre content take that of "
                "hand lay-up. A drier laminate is thinner, and weaker as a single skin."
            )
        process = structure.process or "hand"
        if not (spec.fibre_mass_fraction or spec.fibre_volume_fraction):
            assume(f"Fabrics have the usual fibre content for {process} (fibre_mass_fraction).")
        if self._is_2008 and structure.quality is None:
            assume("Laminates are untested, so fabrics lose 20 % (structure.quality).")
        if self._is_2008:
            return annex_c_2008.ply_2008(name, spec, process, structure.quality == "tested")
        return annex_c.ply_2019(name, spec, process)

    def _plies(self, layers: Iterable[LayerSpec]) -> Iterable[Ply]:
        for layer in layers:
            material = self.material(layer.material)
            thickness = layer.thickness_mm or material.thickness_mm or 0
            yield from [Ply(material, thickness, layer.angle_deg)] * layer.count

    def _wall(self, spec: SectionSpec, laminate: str | None, mm: float | None) -> Laminate:
        if laminate:
            return self.laminates[laminate]
        ply = Ply(self.material(spec.material or ""), mm or 0)
        return Laminate(f"{mm:g} mm {spec.material}", (ply,))

    def _section(self, name: str, spec: SectionSpec) -> Section:
        flange = self._wall(
            spec,
            spec.flange_laminate or spec.laminate,
            spec.flange_thickness_mm or spec.thickness_mm,
        )
        return Section(
            name=name,
            shape=spec.shape,
            height_mm=spec.height_mm,
            web=self._wall(spec, spec.laminate, spec.thickness_mm),
            flange=flange if spec.flange_mm else None,
            flange_mm=spec.flange_mm or 0.0,
            base_mm=(spec.base_mm or spec.flange_mm or 0.0) if spec.shape == "top_hat" else 0.0,
            former=self.material(spec.former) if spec.former else None,
            bonding_mm=spec.bonding_mm or 0.0,
            bond=spec.bond,
            rivets=spec.rivets,
            cap=self.laminates[spec.cap_laminate] if spec.cap_laminate else None,
            cap_mm=spec.cap_mm or spec.flange_mm or 0.0,
        )
