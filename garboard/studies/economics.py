"""What the boat costs and earns."""

from __future__ import annotations

import calendar
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.concept import economics as money
from garboard.concept import halme
from garboard.concept.spec import EconomicsSpec, LoanSpec
from garboard.core.checks import Check
from garboard.core.defaults import assume_defaults
from garboard.core.results import Figure, Result, Table
from garboard.errors import MissingDataError, warn

_LACKS = "there are no rates. Add an [economics] table."


@study("Economics", order=530, lacks=lambda boat: None if boat.spec.economics else _LACKS)
def economics(boat: Boat) -> Result:
    """Build cost, charter income, loans, payback and net present value."""
    if (spec := boat.spec.economics) is None:
        raise MissingDataError(f"{boat.source}: {_LACKS}")
    assume_defaults(spec, "economics")
    values: dict[str, Any] = {"currency": spec.currency, **_build_cost(boat, spec)}
    cost, unit = values["build_cost"], spec.currency
    summary = f"The boat costs about {cost:,.0f} {unit} to build."
    tables, figures, checks, income = [], [], [], None
    if spec.region:
        warn(f"Charter rates are the 2017 defaults ({spec.region}). Set economics.weekly_rates.")
    if rates := spec.weekly_rates or money.WEEKLY_RATES_2017.get(spec.region or ""):
        monthly = money.monthly_income(rates, spec.occupancy, spec.cost_share)
        income = float(monthly.sum())
        flows = np.array([-cost, *[income] * spec.years])
        flows[-1] += spec.resale_share * cost
        values |= {
            "net_income_per_year": income,
            "payback_years": cost / income if income else None,
            "npv": money.net_present_value(flows, spec.discount_rate),
        }
        if income:
            summary += f" It nets {income:,.0f} a year, and pays back in {cost / income:.1f} years."
        occupancy = 100 * np.broadcast_to(spec.occupancy, 12)
        columns = {"weekly_rate": rates, "occupancy_pct": occupancy, "net_income": monthly}
        months = {"month": calendar.month_abbr[1:], **columns}
        tables.append(Table("seasons", f"Income by month, in {unit}", months))
        figures.append(_cash_figure(flows, spec))
    if spec.loan:
        loan_values, schedule = _loan(spec.loan, cost, unit)
        values |= loan_values
        tables.append(schedule)
        checks.append(
            Check.at_least(
                "Income covers the loan's first year",
                income,
                values["loan_first_year"],
                unit=unit,
                note="" if income is not None else "There is no income: give weekly_rates.",
                advice="Borrow less or for longer, or raise the occupancy.",
            )
        )

    def why_empty(_: str, row: int) -> str:
        return "never" if income is not None and "payback" in list(values)[row] else "not given"

    return Result(
        summary=summary,
        values=values,
        tables=[
            Table.from_values("totals", f"Totals, in {unit}", values).explained(why_empty),
            *tables,
        ],
        figures=figures,
        checks=checks,
        notes=[
            "The cost estimate (Romic 2017, after Halme) is for sailing catamarans and knows no "
            "material or finish; it gave 0.57 to 1.04 of the market price of twelve boats. Payback "
            f"and net present value ({spec.years} years at {spec.discount_rate:.1%}) are before "
            "financing, in constant money."
        ],
    )


def _build_cost(boat: Boat, spec: EconomicsSpec) -> dict[str, float]:
    if spec.build_cost:
        return {"build_cost": spec.build_cost}
    brief, particulars = boat.spec.catamaran, boat.particulars
    if brief and not particulars.get("mass_kg"):
        length, loaded = brief.length_waterline_m, halme.hulls(brief).loaded_mass_kg
    else:
        length, loaded = particulars["length_waterline_m"], particulars["mass_kg"]
    if not brief and (boat.spec.craft != "sail" or particulars.get("hulls") == 1):
        warn("The cost estimate is for sailing catamarans. Set economics.build_cost for this boat.")
    if spec.material_rate is None or spec.labour_rate is None:
        warn("Build rates are the 2017 defaults. Set economics.material_rate and labour_rate.")
    light = boat.conditions.get("light")
    empty = spec.empty_mass_kg or (light.mass_kg if light else halme.EMPTY_SHARE * loaded)
    cost = money.build_cost(
        money.length_displacement_ratio(length, loaded),
        empty,
        spec.material_rate or money.MATERIAL_RATE_2017,
        money.LABOUR_RATE_2017 if spec.labour_rate is None else spec.labour_rate,
        spec.markup,
    )
    return {
        "empty_mass_kg": empty,
        "materials_cost": cost.materials,
        "labour_h": cost.hours,
        "build_cost": cost.total,
    }


def _loan(loan: LoanSpec, cost: float, unit: str) -> tuple[dict[str, float], Table]:
    principal = loan.share * cost
    schemes: tuple[money.Scheme, ...] = ("annuity", "equal_principal")
    payments = {s: money.loan_payments(principal, loan.rate, loan.years, s) for s in schemes}
    chosen = payments[loan.scheme]
    values = {
        "loan_first_month": float(chosen[0]),
        "loan_first_year": float(chosen[:12].sum()),
        "loan_total_paid": float(chosen.sum()),
        "loan_interest": float(chosen.sum() - principal),
    }
    yearly: dict[str, Any] = {s: each.reshape(-1, 12).sum(axis=1) for s, each in payments.items()}
    title = f"Payments on {principal:,.0f} {unit} at {loan.rate:.2%}, by either scheme"
    return values, Table("loan", title, {"year": range(1, loan.years + 1), **yearly})


def _cash_figure(flows: np.ndarray, spec: EconomicsSpec) -> Figure:
    years, flows = np.arange(len(flows)), flows / 1000
    curves = {
        "undiscounted": (years, flows.cumsum()),
        f"at {spec.discount_rate:.1%}": (
            years,
            (flows / (1 + spec.discount_rate) ** years).cumsum(),
        ),
    }
    axis = f"Cash (thousand {spec.currency})"
    return Figure.curves("cash", "Cumulative cash", "time_years", axis, curves)
