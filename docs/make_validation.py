"""Rewrites the tables of validation.md, by running the product on each published case.

Run `python docs/make_validation.py`. The printed figures are typed in here, and the page keeps its own words
on why they differ. A row whose data file is not beside the checkout keeps the figures that the page has.
"""

import contextlib
import csv
import io
import json
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import maut_app
from maut_app.cli.main import main
from maut_app.core.resources import resource
from maut_app.core.units import Units
from maut_app.evidence.trend.ageing import AgeingOptions, check_ageing
from maut_app.evidence.trend.history import History
from maut_app.models.feeder.model import FeederModel
from maut_app.study.schema import Study
from maut_app.utility.forms import interaction

PAGE = Path(__file__).with_name("validation.md")
DATA = Path(__file__).resolve().parents[2] / "shared"
UNEXPLAINED = "Not yet explained."
_HEAD = "| Figure | Printed | Recomputed | Why they differ |\n|---|---|---|---|\n"

# Times between failures, from Daltro (2017): Table 1 and machine A in hours, machines 1 and 3 in days.
_GAPS = {
    "Table 1": "357 234 653 402 873 623 211 267 478 509",
    "1": """
        488.38 731.23 253.36 2.95 4.94 1.17 7.11 5.58 0.93 7.55 2.55 10.26 17.02 4.35 11.44 8.72 13.57 12.99
        8.47 0.55 5.7 2.96 0.16 13.28 1.78 2.47 0.64 0.93 5.38 3.44 0.5 1.34 41.19 12.14 4.74 0.04 1.61 1.55
        0.61 0.93 10.05 0.65 0.51 0.87 4.41 6.19 7.58 1.42 8.19 17.75 0.34 1.05""",
    "3": """
        11.5 18.97 8.55 11.66 0.25 4.9 22.79 31.97 52.07 1.73 16.08 18.27 5.62 0.99 37.33 0.08 0.01 13.8
        12.31 48.22 13.66 9.59 12.52 2.01 23.59 2.15 15.95 35.62 71.64 45.75 6.31 0.19 2.19 5.12 1.34 16.73
        18.02 28.05 0.46 5.08 5.33 3.4 0.61 19.33 0.91 26.11 0.58 2.99 18.68 0.35 0.8 4.75 9.08 1.54 8.49
        0.05 10.95 13.52 1.78 2.35 4.68 0.03 3.1 0.43 5.52 1.29 25.88 9.32 13.14 37.32 5.45 3.3 6.43 5.2
        15.13 0.59""",
    "A": """
        5446.9 134.2833 150.9667 419.3667 6404.417 5593.217 38.61667 5307.9 1072.283 2350.717 2421.217 166.6
        2949.717 3094.25 617.4167 191.65 692.7167 1148.75 327.0833 1069.267 3588.017 1272.25 1603.817
        2923.283 1363.7 1504.4 2382.867 281.6667 136.0833 583.3 1660.417 2153.433 1013.217 338.1 71.38333
        3669.467 333.85 690.9167 443.6667 449.9667 298.6333 278.75 149.5167 17.33333 46.01667 1394.317
        185.05 61.11667 299 1310.233 77.35 1970.5 2870.85 883.15 10762.7 1493.167 774.25 341.0333 526.4833
        797.7 136.2 48.98333 88.08333 359.0333 55.05 3472.183 1474.367 19.75 86.95 644.8167 1312.6 7.583333
        4648.167 279.7667 1269.667 1214.833 301.9 127.9 88.66667 296.3 215.3833 437.55 1704.05 207.5833
        3792.383 743.3333 951.3167 2.25 336.95 2802.5 281.7 117.1333 1076 16.41667 2187.667 132.4 1034.55
        723 94.13333 1547.417 1339.883 329.2167 3.2 539.75 30.81667 3.016667 21.85 13.78333 336.3167
        729.7667 16.21667""",
}


class Row(NamedTuple):
    figure: str
    printed: str
    recompute: Callable[[], Sequence[float]]


def example(name: str) -> dict[str, Any]:
    return json.loads(resource("examples", f"{name}.json").read_text(encoding="utf-8"))


def solved(study: dict[str, Any]) -> dict[str, Any]:
    return maut_app.solve(Study.parse({"format": 1} | study)).to_dict()


def command(name: str, file: str, options: str) -> dict[str, Any]:
    (path := DATA / "field" / file).stat()
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()):
        main([name, str(path), *options.split(), "--json", "--language", "en"])
    return json.loads(printed.getvalue())


def ferreira() -> Iterator[Row]:
    result = solved(example("ferreira-2008"))
    cost, downtime = result["attributes"]
    best = {each["decision_maker"]: each["best"]["decision"]["interval"] for each in result["maut"]}
    yield Row("Interval of least cost", "11.45", lambda: [result["optima"]["cost"]["decision"]["interval"]])
    yield Row("Best and worst cost", "5.48802; 6.08711", lambda: [cost["best"], cost["worst"]])
    yield Row("Best downtime", "0.03496", lambda: [downtime["best"]])
    yield Row("Worst downtime", "0.04179", lambda: [downtime["worst"]])
    yield Row("Profile 1: both linear", "16.3", lambda: [best["Profile 1"]])
    yield Row("Profile 2: both risk prone", "23.8", lambda: [best["Profile 2"]])
    yield Row("Profile 3: downtime risk prone", "20.3", lambda: [best["Profile 3"]])
    yield Row("Profile 4: cost risk prone", "13.3", lambda: [best["Profile 4"]])
    yield Row("Both linear, cost's constant 0.3", "18.9", lambda: [best["Downtime first"]])


def figueiredo() -> Iterator[Row]:
    def flows(weight: float = 0.55, **life: float) -> dict[float, float]:
        study = example("figueiredo-2009")
        study["model"]["lifetime"] |= life
        for name, share in (("reliability", weight), ("cost", 1 - weight)):
            study["promethee"]["criteria"][name]["weight"] = share
        return {
            each["decision"]["interval"] / 720: each["phi"] for each in solved(study)["promethee"]["ranking"]
        }

    def winner(**changes: float) -> tuple[float, float]:
        return next(iter(flows(**changes).items()))

    yield Row("Base case", "6; 0.71442", winner)
    yield Row("Scenario 1: reliability weighs 0.3", "6; 0.84423", partial(winner, weight=0.3))
    yield Row("Scenario 3, with the weight 0.6 of Table 4.33", "4; 0.70845", partial(winner, weight=0.6))
    yield Row("Scenario 3, with 0.8", "4; 0.70845", partial(winner, weight=0.8))
    yield Row("Scenario 4: shape 1.2", "1; 0.1", partial(winner, shape=1.2))
    yield Row(
        "Scenario 4: flows of months 19 and 20",
        "−0.0834; −0.0606",
        lambda: [flows(shape=1.2)[month] for month in (19, 20)],
    )
    yield Row("Scenario 6: shape 4", "5; 0.70294", partial(winner, shape=4))
    yield Row("Scenario 11: scale 35,040 hours", "14; 0.19059", partial(winner, scale=35040))


def carvalho() -> Iterator[Row]:
    def result(suffix: str, search: dict[str, float] | None = None, **changes: float) -> dict[str, Any]:
        study = example(f"carvalho-2012{suffix}")
        model = study["model"] | changes | {"search": study["model"]["search"] | (search or {})}
        return solved({"units": study["units"], "model": model})

    def policy(suffix: str = "", search: dict[str, float] | None = None, **changes: float) -> list[float]:
        return [*map(result(suffix, search, **changes)["cheapest"].get, ("periods", "interval", "cost"))]

    def span() -> list[float]:
        return [result("-fuzzy")["fuzzy"]["cuts"][0][end]["cost"] for end in ("low", "high")]

    chosen = {"fixed_periods": 3, "fixed_interval": 1.14207}
    yield Row("Base case, Table 4.1", "3; 1.02; 318.5", policy)
    yield Row(
        "Table 4.2: replacement cost 300, a = 1.2: T and cost",
        "1.2; 338.4",
        lambda: policy(replacement_cost=300, dependence_factor=1.2)[1:],
    )
    yield Row(
        "The same with 400", "1.2; 338.4", lambda: policy(replacement_cost=400, dependence_factor=1.2)[1:]
    )
    yield Row("Fuzzy case at its likely values, Table 5.2", "3; 1.14207; 488.175", partial(policy, "-fuzzy"))
    yield Row("The cost of that printed policy", "488.175", lambda: policy("-fuzzy", chosen)[2:])
    yield Row("Best achievable cost at α = 0, Table 5.3", "413.587; 593.835", span)
    yield Row(
        "Wind farm with N held at 98, Table 6.7",
        "98; 92.28; 37.34",
        partial(policy, "-wind-farm", {"fixed_periods": 98}),
    )
    yield Row("Wind farm with N free", "98; 92.28; 37.34", partial(policy, "-wind-farm"))


def daltro() -> Iterator[Row]:
    @cache
    def checked(name: str, **options: Any) -> Any:
        return check_ageing(History(np.cumsum([*map(float, _GAPS[name].split())])), AgeingOptions(**options))

    def onsets(name: str, checks: str) -> list[float]:
        return [checked(name).onsets[check] for check in checks.split()]

    def onset_time(name: str, check: str) -> list[float]:
        return checked(name).curves.times[onsets(name, check)]

    yield Row(
        "Table 3: failures in 1,000 hours, by pairs",
        "3.38; 1.90; 1.34; 4.18; 2.03",
        lambda: 1000 * checked("Table 1", group=2).curves.rates[1:],
    )
    yield Row(
        "Machine 1: points of onset by IFR1, NBU, DMRL1 and IFRA1",
        "33; 34; 35; 2",
        partial(onsets, "1", "IFR1 NBU DMRL1 IFRA1"),
    )
    yield Row("Machine 1: by IFRA2", "18", partial(onsets, "1", "IFRA2"))
    yield Row(
        "Machine 3: by IFR1, NBU, NBUE1 and HNBUE",
        "52; 53; 49; 10",
        partial(onsets, "3", "IFR1 NBU NBUE1 HNBUE"),
    )
    yield Row("Machine 3: the day of onset by IFR1", "880.9965", partial(onset_time, "3", "IFR1"))
    yield Row("Machine A: mean onset, in years", "11.45", lambda: [checked("A").mean_onset / 8760])


def indices(model: dict[str, Any], names: str) -> list[float]:
    levels = FeederModel.parse(model).plans(Units()).nothing.levels
    return [levels[name] for name in names.split()]


def misari() -> Iterator[Row]:
    model = example("misari-2017")["model"] | {"front": None, "horizon_months": 60}
    yearly = [
        each | {"monthly_growth": each["monthly_growth"] ** (1 / 12)} for each in model["component_types"]
    ]
    altered = model | {"counting": "supply", "component_types": yearly}
    yield Row("FEC over five years, with no maintenance", "18", lambda: [5 * indices(model, "saifi")[0]])
    yield Row(
        "The same with `supply` counting, and the monthly growth taken as yearly",
        "18",
        lambda: [5 * indices(altered, "saifi")[0]],
    )


def public() -> Iterator[Row]:
    def flows(file: str, factor: int = 1) -> list[float]:
        rows = list(csv.DictReader((DATA / "field" / "promethee" / file).read_text("utf-8").splitlines()))
        names = list(rows[0])[7:]
        model = {
            "kind": "table",
            "attributes": [{"name": row["criterion"], "goal": row["goal"]} for row in rows],
            "alternatives": [
                {"name": name, "consequences": {row["criterion"]: float(row[name]) for row in rows}}
                for name in names
            ],
        }
        criteria = {
            row["criterion"]: {"function": row["function"]}
            | {key: float(row[key]) for key in ("weight", "q", "p", "s") if row[key]}
            for row in rows
        }
        ranking = solved({"model": model, "promethee": {"criteria": criteria}})["promethee"]["ranking"]
        return [factor * each["phi"] for name in names for each in ranking if each["name"] == name]

    def weibull(file: str, options: str) -> list[float]:
        fit = next(
            each
            for each in command("fit", f"life/{file}", options)["fits"]
            if each["distribution"] == "weibull"
        )
        return [fit["shape"], fit["scale"]]

    def growth(file: str, key: str) -> list[float]:
        return [command("trend", f"repairable/{file}", "--time hours --event event")["power_law"][key]]

    def bus() -> list[float]:
        model = json.loads((DATA / "cases" / "misari-2017" / "rbts-bus2.model.json").read_text("utf-8"))
        return indices(model, "saifi saidi caidi ens_kwh")

    airport = [0.48, 0.6, 0.1, 0.35, 0.18, 0.18]
    health = [0.635045, 0.6661641, 0.6386135, 0.652968, 0.6883584, 0.5629657, 0.6112686]
    yield Row(
        "Net flows of six power stations, times five; Brans, Vincke and Mareschal (1986) †",
        "−0.728; 0.085; −0.447; −0.102; 1.466; −0.274",
        partial(flows, "bvm1986.csv", 5),
    )
    yield Row(
        "Net flows of four offshore wind sites; Ziemba and others (2017) †",
        "−0.0445; 0.1884; −0.0954; −0.0485",
        partial(flows, "ziemba2017.csv"),
    )
    yield Row(
        "K of the Mexico City airport; de Neufville and Keeney (1972)",
        "−0.877",
        lambda: [interaction(airport)],
    )
    yield Row(
        "K of the PROPr health score; Dewitt and others (2018)", "−0.9991828", lambda: [interaction(health)]
    )
    yield Row(
        "Weibull shape and scale of 1,703 bearing cages; Abernethy and others (1983) †",
        "2.035319; 11792.178",
        partial(weibull, "bearing_cage.csv", "--time hours --event event --count count"),
    )
    yield Row(
        "Weibull shape of 1,650 transformers with late entry; RTE's ReLife †",
        "3.46597",
        lambda: weibull("power_transformer.csv", "--time time --event event --entry entry")[:1],
    )
    yield Row(
        "Unbiased power-law shape of ten failures; the NIST/SEMATECH handbook †",
        "0.483506",
        partial(growth, "nist_trend.csv", "unbiased_shape"),
    )
    yield Row(
        "Power-law shape of USS Halfbeak's diesel; Meeker and Escobar (1998) †",
        "2.76",
        partial(growth, "halfbeak.csv", "shape"),
    )
    yield Row(
        "SAIFI, SAIDI, CAIDI and kWh not supplied of RBTS Bus 2; Allan, Billinton and others (1991) †",
        "0.248; 0.77; 3.08; 8844",
        bus,
    )


TABLES = {
    "Ferreira (2008)": ferreira,
    "Figueiredo (2009)": figueiredo,
    "Carvalho (2012)": carvalho,
    "Daltro (2017)": daltro,
    "Misari Rodriguez (2017)": misari,
    "Public cases": public,
}


def line(row: Row, old: str) -> str:
    """The recomputed figures get two more places than the printed ones, up to seven digits."""
    try:
        values = row.recompute()
    except FileNotFoundError:
        return old
    shown, agree = [], True
    for text, value in zip(row.printed.replace("−", "-").split("; "), map(float, values), strict=True):
        _, digits, exponent = Decimal(text).as_tuple()
        agree &= round(value, -exponent) == float(text)
        places = 0 if value.is_integer() else min(2, max(0, 7 - len(digits))) - exponent
        shown.append(f"{value:.{places}f}".replace("-", "−"))
    why = old.split("|")[4].strip() if old else ""
    if agree:
        why = ""
    elif not why:
        why = UNEXPLAINED
    return f"| {row.figure} | {row.printed} | {'; '.join(shown)} | {why} |\n"


def page() -> str:
    text = PAGE.read_text(encoding="utf-8")
    for heading, rows in TABLES.items():
        start = text.index(_HEAD, text.index(f"\n## {heading}")) + len(_HEAD)
        table = re.match(r"(\|.*\n)*", text[start:])[0]
        old = {each.split("|")[1].strip(): each for each in table.splitlines(keepends=True)}
        new = "".join(line(row, old.get(row.figure, "")) for row in rows())
        text = text[:start] + new + text[start + len(table) :]
    return text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
