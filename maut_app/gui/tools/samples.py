"""The simulated tables in resources/samples, in the reader's language."""

import re
from dataclasses import replace

from maut_app.core.language import tr_in
from maut_app.core.resources import resource
from maut_app.evidence.reading import read_table
from maut_app.evidence.records import Records

# A translation must be a word that the readers know, wherever the English is one.
_WORDS = {  # untranslated
    "How long ago (days)": tr_in("sample", "How long ago (days)"),
    "How much longer (days)": tr_in("sample", "How much longer (days)"),
    "Fan": tr_in("sample", "Fan"),
    "Age (hours)": tr_in("sample", "Age (hours)"),
    "Age at entry (hours)": tr_in("sample", "Age at entry (hours)"),
    "Status": tr_in("sample", "Status"),
    "failed": tr_in("sample", "failed"),
    "running": tr_in("sample", "running"),
    "Defects": tr_in("sample", "Defects"),
    "Event": tr_in("sample", "Event"),
    "Time (days)": tr_in("sample", "Time (days)"),
    "failure": tr_in("sample", "failure"),
    "inspection": tr_in("sample", "inspection"),
    "Asset": tr_in("sample", "Asset"),
    "Bearing noisy": tr_in("sample", "Bearing noisy"),
    "Corrective": tr_in("sample", "Corrective"),
    "Cost": tr_in("sample", "Cost"),
    "Coupling worn": tr_in("sample", "Coupling worn"),
    "Date": tr_in("sample", "Date"),
    "Description": tr_in("sample", "Description"),
    "Duration": tr_in("sample", "Duration"),
    "Half-yearly service": tr_in("sample", "Half-yearly service"),
    "High vibration": tr_in("sample", "High vibration"),
    "Low discharge pressure": tr_in("sample", "Low discharge pressure"),
    "Motor tripped": tr_in("sample", "Motor tripped"),
    "Preventive": tr_in("sample", "Preventive"),
    "Seal leaking": tr_in("sample", "Seal leaking"),
    "Work type": tr_in("sample", "Work type"),
    "Boilers": tr_in("sample", "Boilers"),
    "Conveyor": tr_in("sample", "Conveyor"),
    "Gearbox": tr_in("sample", "Gearbox"),
    "Milling": tr_in("sample", "Milling"),
    "Packing": tr_in("sample", "Packing"),
    "Pump": tr_in("sample", "Pump"),
    "Valve": tr_in("sample", "Valve"),
    "Blade fault": tr_in("sample", "Blade fault"),
    "No wind": tr_in("sample", "No wind"),
    "Pitch error": tr_in("sample", "Pitch error"),
    "Running": tr_in("sample", "Running"),
    "State": tr_in("sample", "State"),
    "Timestamp": tr_in("sample", "Timestamp"),
    "Turbine": tr_in("sample", "Turbine"),
    "Wind speed (m/s)": tr_in("sample", "Wind speed (m/s)"),
}


def read_sample(name: str) -> Records:
    records = read_table(resource("samples", name))
    return replace(
        records,
        headings=tuple(map(_translated, records.headings)),
        columns=tuple(
            [_translated(cell) if isinstance(cell, str) else cell for cell in cells]
            for cells in records.columns
        ),
    )


def _translated(text: str) -> str:
    word = re.sub(r" \d+$", "", text)  # As in "Pump 101".
    return _WORDS.get(word, word) + text[len(word) :]
