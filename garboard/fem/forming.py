"""How much strain in its own plane a flat plate takes, when it is pulled on to a boat.

No rule gives this, so both limits are unconfirmed. They are for plate that is only bent and pulled
into place. A yard that wheels, presses or line-heats its plate can take more, and should say so.
"""

from garboard.core.checks import UnconfirmedValue
from garboard.fem.materials.material import Material

# Wood does not yield, and is left under this strain for good: half of what breaks it is allowed.
_WOOD_SHARE = 0.5


def forming_strain_pct(material: Material) -> UnconfirmedValue | None:
    """The limit for a metal or a wood; None for a material that is not cut from flat stock."""
    if material.kind == "metal" and material.yield_mpa:
        strain = material.yield_mpa / material.e1_mpa
        return UnconfirmedValue(100 * strain, f"the strain at which {material.name} yields")
    if material.kind in ("plywood", "timber"):
        strengths = material.strengths
        strain = min(
            min(strengths.tension_1, strengths.compression_1) / material.e1_mpa,
            min(strengths.tension_2, strengths.compression_2) / material.e2_mpa,
        )
        what = f"half the strain at which {material.name} breaks"
        return UnconfirmedValue(100 * _WOOD_SHARE * strain, what)
    return None
