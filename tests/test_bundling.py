"""The packaging code, without a build. `packaging/build.py --check` tries a real one."""

import ast
import configparser
import os
import pickle
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import numpy
import PySide6
import pytest
import typst
from PIL import Image

import launcher
from bundling import archive, contents, icons, identity, licences
from bundling.identity import PACKAGING, ROOT
from maut_app.report import typesetter

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="of the Linux bundle")


def test_whatever_is_loaded_by_name_goes_in():
    by_name = {"maut_app", "maut_app.cli.commands.solve", "maut_app.report.word", "maut_app.gui.tools"}
    assert by_name <= set(contents.own_modules())


def test_the_product_imports_nothing_that_is_left_out():
    imported = set()
    for file in (ROOT / "maut_app").rglob("*.py"):
        lines = [line.strip() for line in file.read_text(encoding="utf-8").splitlines()]
        for line in (
            each for each in lines if each.startswith(("import ", "from ")) and "maut_app" not in each
        ):
            try:
                (node,) = ast.parse(line.removesuffix("(") + "_" * line.endswith("(")).body
            except SyntaxError:  # Prose.
                continue
            imported |= {f"{getattr(node, 'module', '')}.{each.name}.".lstrip(".") for each in node.names}
    assert "scipy.special.ndtr." in imported
    assert not [each for each in imported if each.startswith(tuple(f"{m}." for m in contents.UNUSED_MODULES))]


@pytest.mark.parametrize(
    ("place", "used"),
    [
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/plugins/platforms/qwindows.dll", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/plugins/iconengines/qsvgicon.dll", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6/Qt/plugins/platforminputcontexts/libqtvirtualkeyboardplugin.so", False),  # It is GPL only.
        ("PySide6/Qt/translations/qtbase_pt_BR.qm", True),
        ("PySide6/translations/qtbase_de.qm", False),
        ("maut_app/resources/locale/pt_BR/LC_MESSAGES/maut.mo", True),
        ("matplotlib/mpl-data/fonts/ttf/DejaVuSans.ttf", True),
    ],
)
def test_only_the_used_parts_of_qt_go_in(place, used):
    assert contents.is_used(place) == used


def test_a_library_stays_only_while_something_that_stays_links_to_it():
    links = {"a.so": ["libtwice.so.1", "libfontconfig.so.1"], "x/libtwice.so.1": ["libdeep.so"]}
    links["libfontconfig.so.1"] = ["libexpat.so.1"]
    names = [
        "x/libtwice.so.1",
        "y/libtwice.so.1",
        "libdeep.so",
        "libfontconfig.so.1",
        "libexpat.so.1",
        "libno.so",
    ]
    binaries = [("a.so", "a.so", "EXTENSION"), *((name, name, "BINARY") for name in names)]
    kept = contents.still_linked(binaries, lambda source: links.get(source, []))
    assert [each[0] for each in kept] == ["a.so", *names[:3]]


def test_the_licences_are_those_of_the_files_that_go_in(tmp_path):
    sources = [Path(each.__file__) for each in (numpy, PySide6, typst, ast, typesetter)]
    licences.write_licences(licences.components(sources), tmp_path)
    folders = {each.name for each in tmp_path.iterdir() if each.is_dir()}
    assert folders == {"numpy", "PySide6_Essentials", "typst", "Python", "Inter"}
    assert "LESSER GENERAL" in (tmp_path / "PySide6_Essentials/LGPL-3.0.txt").read_text(encoding="utf-8")
    assert "typst-pdf" in (tmp_path / "typst/compiled-in.txt").read_text(encoding="utf-8")
    assert numpy.__version__ in (tmp_path / "README.txt").read_text(encoding="utf-8")
    texts = licences.components(sources[:1])[1].texts
    assert len(list((tmp_path / "numpy").iterdir())) == len(texts) > len({each.name for each in texts})


def test_a_file_of_unknown_origin_stops_the_build(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")  # A package manager takes seconds to find nothing.
    (stray := tmp_path / "libstray.so.1").touch()
    with pytest.raises(licences.UnknownLicence, match="libstray"):
        licences.components([stray])


def test_the_icons_are_the_drawing_in_each_format(tmp_path, qapp):
    files = icons.write_icons(tmp_path)
    for file in files.values():
        with Image.open(file) as picture:
            coloured = picture.convert("RGBA")
        assert coloured.getpixel((0, 0))[3] == 0
        assert coloured.getpixel((coloured.width // 2, coloured.height * 3 // 4)) == (0x16, 0x60, 0xC0, 255)
    with Image.open(files["ico"]) as picture:
        assert {(16, 16), (32, 32), (256, 256)} <= picture.info["sizes"]


@pytest.mark.parametrize(
    ("text", "numbers"), [("0.1.0", (0, 1, 0, 0)), ("1.2rc1", (1, 2, 0, 0)), ("3.1.dev4", (3, 1, 0, 0))]
)
def test_a_version_becomes_numbers(text, numbers):
    assert identity.version_numbers(text, 4) == numbers


def test_children_see_the_users_library_path_and_not_the_bundles(tmp_path):
    inside, own = str(tmp_path / "maut" / "_internal"), str(tmp_path / "maut-other")
    environment = {
        "LD_LIBRARY_PATH": os.pathsep.join([inside, own]),
        "LD_LIBRARY_PATH_ORIG": own,
        "QT_PLUGIN_PATH": inside,
        "_PYI_ARCHIVE_FILE": "maut",
        "HOME": own,
    }
    launcher.hide_from_children(environment, tmp_path / "maut")
    assert environment == {"LD_LIBRARY_PATH": own, "HOME": own}


def launched(*arguments, before="", **options):
    script = f"import sys, launcher; sys._MEIPASS = '/nowhere/_internal'; {before}sys.exit(launcher.main())"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (ROOT, PACKAGING)))}
    return subprocess.run(
        [sys.executable, "-c", script, *arguments], env=environment, capture_output=True, **options
    )


@on_linux
def test_the_launcher_serves_as_the_typesetter():
    job = typesetter.Job(
        template=b"Hello", data="", font_folder=str(ROOT / "resources/fonts"), rare_letters="", ppi=20
    )
    (page,) = pickle.loads(launched("--serve", typesetter.__name__, input=pickle.dumps(job)).stdout)
    assert page.startswith(b"\x89PNG")


@on_linux
def test_a_command_runs_without_any_console_stream():
    example = ROOT / "resources/examples/carvalho-2012.json"
    done = launched("solve", example, before="sys.stdin = sys.stdout = sys.stderr = None; ")
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


@pytest.fixture
def bundle(tmp_path):
    (inside := tmp_path / 'my "100%" $tools' / "_internal").mkdir(parents=True)
    shutil.copy(PACKAGING / "linux/install.sh", inside.parent)
    shutil.copy(PACKAGING / "linux/maut-workbench.desktop", inside)
    (inside / "maut-workbench.png").write_bytes(b"picture")
    return inside.parent


def install(bundle, home, *arguments):
    subprocess.run([bundle / "install.sh", *arguments], env={"HOME": home, "PATH": os.defpath}, check=True)
    return {each.name: each for each in home.rglob("*") if not each.is_dir()}


@on_linux
def test_the_menu_entry_is_added_follows_a_move_and_is_removed(bundle, tmp_path):
    home, entry = tmp_path / "home", configparser.RawConfigParser()
    entry.read(install(bundle, home)["maut-workbench.desktop"], encoding="utf-8")
    assert entry["Desktop Entry"]["Exec"] == rf'"{tmp_path}/my \\"100%%\\" \\$tools/maut" %f'
    moved = bundle.rename(tmp_path / "moved")
    assert install(moved, home)["maut"].readlink() == moved / "maut"
    assert install(moved, home, "--remove") == {}


@on_linux
def test_another_maut_command_is_left_alone(bundle, tmp_path):
    (other := tmp_path / "home/.local/bin/maut").parent.mkdir(parents=True)
    other.symlink_to(tmp_path / "pipx/maut")
    install(bundle, tmp_path / "home")
    assert install(bundle, tmp_path / "home", "--remove")["maut"].readlink() == tmp_path / "pipx/maut"


@on_linux
def test_the_archive_keeps_links_and_modes_and_names_no_owner(bundle):
    (bundle / "link").symlink_to("install.sh")
    with tarfile.open(archive.pack(bundle)) as packed:
        members = {Path(each.name).name: each for each in packed}
    assert members["link"].issym()
    assert members["install.sh"].mode & 0o100
    assert {each.uname for each in members.values()} == {""}
