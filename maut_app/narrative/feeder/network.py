"""How reliable a feeder is with no maintenance, and which components are to blame."""

from dataclasses import replace

import numpy as np

from maut_app.core.attributes import Attribute, Measure
from maut_app.core.language import tr
from maut_app.core.units import A_YEAR
from maut_app.models.feeder.measures import CAIDI, INDICES, MEANINGS, full_heading
from maut_app.models.feeder.plans import Plans
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column


def indices_table(plans: Plans, *, explained: bool = True) -> Table:
    """Without maintenance, counted both ways."""
    used = plans.feeder.inputs.counting
    titles = {"supply": tr("All who lose supply"), "section": tr("Own section only")}
    titles[used] = tr("{counting} (in use)", counting=titles[used])
    measures = (INDICES["saifi"], INDICES["saidi"], CAIDI, INDICES["ens_kwh"])
    return Table.of(
        [
            tr("With no maintenance"),
            *(Column(title, True) for title in titles.values()),
            *[tr("Meaning")] * explained,
        ],
        [
            [
                full_heading(each),
                *(measure_cell(each, plans.both_ways[way][each.name]) for way in titles),
                *[MEANINGS[each.name]] * explained,
            ]
            for each in measures
        ],
    )


def shared_index(plans: Plans) -> Attribute:
    """What `Plans.shares` are shares of."""
    return INDICES["saifi"] if plans.feeder.inputs.is_fuzzy else plans.index


def contributors_table(plans: Plans) -> Table:
    feeder, order = plans.feeder, np.argsort(-plans.shares, kind="stable")
    share = Measure(name="", label="", unit="%", factor=100, decimals=1)
    whom = tr("Customers interrupted") if feeder.inputs.weighting == "customers" else tr("Load interrupted")
    measures = (
        (Measure(name="", label=tr("Failures"), period=A_YEAR), feeder.rates(feeder.nothing()).mean(axis=1)),
        (replace(share, label=whom), feeder.per_failure["saifi"]),
        (replace(share, label=tr("Share of {index}", index=shared_index(plans).noun)), plans.shares),
    )

    def row(rank: int) -> list[Cell]:
        component = feeder.inputs.components[order[rank]]
        levels = (measure_cell(each, values[order[rank]]) for each, values in measures)
        return [Cell(component.id), Cell(component.type), *levels]

    columns = [Column(tr("Component")), Column(tr("Type")), *(measure_column(each) for each, _ in measures)]
    return Table(columns, len(order), row)
