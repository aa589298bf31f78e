"""The rule sets that judge loading conditions, by the names that a boat file gives them."""

from garboard.hydro.rules import is_code, uk, us

RULE_SETS = {
    "is-code-2008": is_code.IS_CODE,
    "uk-workboat": uk.WORKBOAT_CODE,
    "mgn280": uk.MGN_280,
    "46cfr170": us.PART_170,
    "46cfr171": us.PART_171,
    "46cfr178": us.PART_178,
}
CAPACITY_PLATE = "33cfr183"  # it judges the boat as a whole: see `plate`
