"""The licences of whatever went into the bundle, found from the files themselves."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from bundling.contents import is_pythons_own
from bundling.identity import PACKAGING, ROOT

_LICENCE_FILE = re.compile(r"(LICEN[CS]E|COPYING|COPYRIGHT|NOTICE)|.*_LICENSE", re.IGNORECASE)
_TEXTS = PACKAGING / "licences"
_QT = (_TEXTS / "Qt.txt", _TEXTS / "LGPL-3.0.txt", _TEXTS / "GPL-3.0.txt")
# What these wheels' own files leave unsaid.
_SUPPLIED = {
    "pyside6-essentials": (*_QT, _TEXTS / "ICU.txt"),
    "shiboken6": _QT,
    "moocore": (_TEXTS / "LGPL-2.1.txt", _TEXTS / "MPL-2.0.txt"),
    "typst": (_TEXTS / "Typst-fonts.txt", _TEXTS / "MPL-2.0.txt", ROOT / "resources/fonts/OFL.txt"),
}
_MICROSOFT_RUNTIME = re.compile(r"(vcruntime|msvcp|ucrtbase|api-ms-win-).*\.dll", re.IGNORECASE)


class UnknownLicence(Exception):
    """Something would be handed on without its licence."""


@dataclass(frozen=True, order=True)
class Component:
    name: str
    version: str
    terms: str
    texts: tuple[Path, ...]
    parts: tuple[str, ...] = ()
    """What is compiled into it, with the terms of each."""


def components(sources: Iterable[Path]) -> list[Component]:
    """Those that the files come from."""
    owners = {file: each for each in metadata.distributions() for file in _files_of(each)}
    distributions, others = {}, set()
    for source in sources:
        if owner := owners.get(str(source.resolve())):
            distributions[owner.name] = owner
        elif not (is_pythons_own(source) or source.resolve().is_relative_to(ROOT)):
            others.add(_system_library(source))
    fonts = Component("Inter", "", "OFL-1.1", (ROOT / "resources/fonts/OFL.txt",))
    found = {_python(), fonts, *others, *map(_distribution, distributions.values())}
    return sorted(found, key=lambda each: each.name.lower())


def _files_of(distribution: metadata.Distribution) -> list[str]:
    folder = Path(str(distribution.locate_file(""))).resolve()
    record = csv.reader((distribution.read_text("RECORD") or "").splitlines())
    return [os.path.normpath(f"{folder}/{row[0]}") for row in record if row]


def write_licences(found: Iterable[Component], folder: Path) -> None:
    """A folder for each component, and a list of them all."""
    shutil.rmtree(folder, ignore_errors=True)
    lines = []
    for each in found:
        lines.append(f"{each.name:26} {each.version:22} {each.terms}")
        (own := folder / each.name).mkdir(parents=True)
        for text in each.texts:
            # Some wheels hold many files of one name.
            names = ("-".join(text.parts[-depth:]) for depth in range(1, len(text.parts)))
            shutil.copyfile(text, next(own / name for name in names if not (own / name).exists()))
        if each.parts:
            (own / "compiled-in.txt").write_text("\n".join(each.parts) + "\n", encoding="utf-8")
    shutil.copyfile(ROOT / "LICENSE", folder / "LICENSE.txt")
    introduction = (_TEXTS / "README.txt").read_text(encoding="utf-8")
    (folder / "README.txt").write_text("\n".join([introduction, *lines, ""]), encoding="utf-8")


def _python() -> Component:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    texts = [text for each in folders if (text := Path(each, "LICENSE.txt")).is_file()]
    if not texts:
        raise UnknownLicence(f"This Python has no LICENSE.txt in {' or '.join(folders)}. Build with another.")
    return Component("Python", sys.version.split()[0], "PSF-2.0", (texts[0],))


def _distribution(distribution: metadata.Distribution) -> Component:
    files = list(map(Path, _files_of(distribution)))
    texts = [each for each in files if _LICENCE_FILE.match(each.name) and not each.suffix.startswith(".py")]
    texts += _SUPPLIED.get(distribution.name.lower().replace("_", "-"), ())
    if not texts:
        raise UnknownLicence(f"{distribution.name} has no licence file. Add its text to {_TEXTS}.")
    about = distribution.metadata
    classed = [
        each.rpartition(":: ")[2] for each in about.get_all("Classifier", []) if each.startswith("License")
    ]
    stated = [*about.get_all("License-Expression", []), *about.get_all("License", []), *classed]
    terms = next((each for each in stated if len(each) < 70), "see its folder")
    bills = [each for each in files if each.parent.name == "sboms" and each.name.endswith(".cyclonedx.json")]
    parts = tuple(sorted({part for bill in bills for part in _compiled_in(bill)}))
    return Component(distribution.name, distribution.version, terms, tuple(texts), parts)


def _compiled_in(bill: Path) -> Iterator[str]:
    """The Rust crates in a wheel's bill of materials."""
    for part in json.loads(bill.read_bytes()).get("components", ()):
        if part.get("scope") != "excluded":
            terms = [
                each.get("expression") or each["license"].get("id", "") for each in part.get("licenses", ())
            ]
            authors = f" ({part['author']})" if "author" in part else ""
            yield f"{part['name']} {part.get('version', '')}: {', '.join(terms)}{authors}"


def _system_library(file: Path) -> Component:
    if _MICROSOFT_RUNTIME.fullmatch(file.name):
        return Component("Microsoft C runtime", "", "redistributable, as Python's licence says", ())
    real = file.resolve()
    if package := _answer("rpm", "-qf", "--queryformat", "%{NAME}\n%{VERSION}\n%{LICENSE}", str(real)):
        name, version, terms = package
        return Component(name, version, terms, tuple(map(Path, _answer("rpm", "-qL", name))))
    # Debian lists a library under /lib or /usr/lib, which are one folder.
    for line in _answer("dpkg-query", "--search", f"*/{real.parent.name}/{real.name}"):
        name = line.partition(":")[0]
        if (text := Path("/usr/share/doc", name, "copyright")).is_file():
            version = _answer("dpkg-query", "--show", "--showformat", "${Version}\n", name)[0]
            cited = set(re.findall(r"/usr/share/common-licenses/[\w.-]*\w", text.read_text(encoding="utf-8")))
            return Component(
                name, version, "see its folder", (text, *filter(Path.is_file, map(Path, sorted(cited))))
            )
    raise UnknownLicence(
        f"No licence was found for {file}. Leave it out, or build with a Python from python.org."
    )


def _answer(*command: str) -> list[str]:
    if not shutil.which(command[0]):
        return []
    done = subprocess.run(command, capture_output=True, text=True)
    return [] if done.returncode else done.stdout.splitlines()
