"""The decision makers as a group, in sentences and tables."""

from maut_app.narrative.group.choices import (
    LEAST_REGRET,
    WEIGHTED,
    GroupChoice,
    contenders_table,
    group_basis,
    group_choices,
    members_table,
    why_no_choice,
)
from maut_app.narrative.group.flows import GROUP_FLOWS_EXPLAINED, flows_in_words, flows_table, weights_table
from maut_app.narrative.group.remarks import agreements, differences

__all__ = [
    "GROUP_FLOWS_EXPLAINED",
    "LEAST_REGRET",
    "WEIGHTED",
    "GroupChoice",
    "agreements",
    "contenders_table",
    "differences",
    "flows_in_words",
    "flows_table",
    "group_basis",
    "group_choices",
    "members_table",
    "weights_table",
    "why_no_choice",
]
