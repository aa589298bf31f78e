"""Build cost, charter income, loans and net present value (Romic 2017). Any one currency."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from garboard.core.units import SEA_WATER_KG_M3

Scheme = Literal["annuity", "equal_principal"]
# Euros a week from January to December, for a 15 m charter catamaran in 2017.
WEEKLY_RATES_2017 = {
    "adriatic": (2290, 2290, 2290, 2290, 4280, 6575, 7600, 8800, 6175, 3100, 2290, 2290),
    "caribbean": (8014, 8103, 8125, 7689, 7515, 7515, 6849, 6825, 6825, 6825, 7490, 7864),
    "both": (8013, 8102, 8125, 7688, 4280, 6575, 7600, 8800, 6175, 3100, 7490, 7863),
}
MATERIAL_RATE_2017 = 4.0
LABOUR_RATE_2017 = 15.33


class BuildCost(NamedTuple):
    """The cost of materials, the hours of labour, and the price with its markup."""

    materials: float
    hours: float
    total: float


def length_displacement_ratio(length_waterline_m: float, mass_kg: float) -> float:
    """The waterline's length over the cube root of the volume displaced in sea water."""
    return length_waterline_m * (SEA_WATER_KG_M3 / mass_kg) ** (1 / 3)


def build_cost(
    slenderness: float,
    empty_mass_kg: float,
    material_rate: float = MATERIAL_RATE_2017,
    labour_rate: float = LABOUR_RATE_2017,
    markup: float = 1.0,
) -> BuildCost:
    """Halme's rule: a kilogram costs more in a slender boat. It knows no material or finish."""
    size = slenderness * empty_mass_kg
    materials, hours = material_rate * size, size / 6
    return BuildCost(materials, hours, markup * (materials + labour_rate * hours))


def monthly_income(
    weekly_rates: Sequence[float], occupancy: float | Sequence[float], cost_share: float
) -> np.ndarray:
    """Charter income in each of twelve equal months, net of upkeep, berth and tax."""
    return np.multiply(weekly_rates, occupancy) * 52 / 12 * (1 - cost_share)


def loan_payments(principal: float, annual_rate: float, years: int, scheme: Scheme) -> np.ndarray:
    """Each month's payment, for an effective annual rate."""
    months, rate = 12 * years, (1 + annual_rate) ** (1 / 12) - 1
    if scheme == "annuity":
        return np.full(months, principal / ((1 + rate) ** -np.arange(1.0, months + 1)).sum())
    return principal / months + rate * principal * (1 - np.arange(months) / months)


def net_present_value(cash_flows: Sequence[float] | np.ndarray, discount_rate: float) -> float:
    """What yearly cash flows are worth today.

    The first flow is now, and each later one at a year's end.
    """
    return float(np.polynomial.polynomial.polyval(1 / (1 + discount_rate), cash_flows))
