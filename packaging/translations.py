"""Keeps the gettext catalogues in resources/locale in step with the source.

python packaging/translations.py update           collects the messages into each .po, and compiles each .mo
python packaging/translations.py check            fails if a text lacks its translation
python packaging/translations.py unmarked [FILE…] lists prose that is not marked for translation
"""

import ast
import io
import json
import pkgutil
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from maut_app.core import language  # noqa: E402
from maut_app.core.shipped import texts_in  # noqa: E402

MARKS = {"tr": (None, 0, None), "tr_in": (0, 1, None), "plural": (None, 1, 2)}
"""Which arguments of each are the context, the message and its plural."""
MAY_BE_LEFT_OUT = {"noun", "n"}
"""A noun's gender is unknown to the sentence around it, and "one" may be spelt out."""
_EXEMPTION = "# untranslated"
_NOT_FOR_USERS = {
    *("Field", "ConfigDict"),  # Collected from the schema.
    *("AssertionError", "AttributeError", "NotImplementedError", "RuntimeError", "TypeError", "TypeVar"),
    *("compile", "fullmatch", "match", "search", "sub", "findall", "einsum", "cast", "QKeySequence"),
}
_PROSE = re.compile(
    r"[A-Za-z]{2}[,.:;]? &?[A-Za-z]"  # Two words.
    r"|^&?[A-Z][a-z&'-]+[.…:?]?$|^[A-Z][a-z&']* [a-z&]|^an? [a-z]"  # A label, or a short first word.
    r"|^&?[A-Za-z][a-z&]+:? [{(]|[})][,.:;]? \(?[a-z]{2}"  # A word beside a value.
)


def sources() -> list[Path]:
    return sorted((ROOT / "maut_app").rglob("*.py"))


def callee(node: ast.AST) -> str:
    function = node.func if isinstance(node, ast.Call) else None
    return getattr(function, "id", None) or getattr(function, "attr", "")


def placeholders(text: str) -> set[str]:
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def _literal(call: ast.Call, index: int | None, place: str) -> str:
    if index is None:
        return ""
    if not isinstance(argument := call.args[index], ast.Constant):
        raise SystemExit(f"{place}: {callee(call)} needs a literal, with {{placeholders}} as keywords.")
    return str(argument.value)


def marked(path: Path) -> Iterator[Message]:
    """Babel's own extractor cannot see into f-strings before Python 3.12, nor check what is filled in."""
    calls = [
        node
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and callee(node) in MARKS
    ]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        place = f"{path}:{call.lineno}"
        context, one, many = (_literal(call, index, place) for index in MARKS[callee(call)])
        filled = {keyword.arg for keyword in call.keywords} | ({"n"} if many else set())
        if filled and None not in filled and placeholders(one + many) | {"n"} != filled | {"n"}:
            raise SystemExit(f"{place}: the placeholders and the keywords differ.")
        yield Message(
            (one, many) if many else one,
            context=context or None,
            flags=["python-brace-format"] * bool(filled),
        )


def in_schema() -> Iterator[tuple[Path, str]]:
    """Every label and help text that the forms show."""
    from maut_app.core.fields import about, fields_of, title_of
    from maut_app.core.schema import Value

    language.use_language(language.ENGLISH)
    for layer in ("study", "evidence"):
        package = import_module(f"maut_app.{layer}")
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    found = [Value]
    for schema in found:
        found += schema.__subclasses__()
    for schema in sorted(set(found[1:]), key=lambda each: (each.__module__, each.__name__)):
        if not schema.__module__.startswith("maut_app.") or not schema.shown:
            continue
        specs = fields_of(schema)
        texts = [text for spec in specs if not spec.is_tag for text in (spec.label, spec.help)]
        if any(spec.is_tag for spec in specs) or "title" in schema.model_config:
            texts += [title_of(schema), about(schema)]
        yield from ((Path(str(sys.modules[schema.__module__].__file__)), text) for text in texts if text)


def in_resources() -> Iterator[tuple[Path, str]]:
    folder = ROOT / "resources"
    for path in sorted(
        [folder / "tools.json", *folder.glob("examples/*.json"), *folder.glob("starters/*.json")]
    ):
        yield from ((path, text) for text in texts_in(json.loads(path.read_text(encoding="utf-8"))))
    path = folder / "help.md"
    yield from ((path, text) for text in path.read_text(encoding="utf-8").strip().split("\n\n"))


def template() -> Catalog:
    found = [(path, message) for path in sources() for message in marked(path)]
    found += [(path, Message(text)) for path, text in (*in_schema(), *in_resources())]
    catalogue = Catalog()
    for path, message in found:
        # Without line numbers, so that an edit of the code leaves the catalogue alone.
        place = (path.resolve().relative_to(ROOT).as_posix(), 0)
        added = catalogue.add(message.id, locations=[place], context=message.context)
        kept = catalogue.get(added.id, added.context) or added
        kept.flags = (kept.flags | message.flags) - {"python-format"}
    return catalogue


def prose(path: Path) -> Iterator[tuple[ast.expr, str]]:
    """The literals that read like words for people, and are not marked."""
    source = path.read_text(encoding="utf-8")
    lines = source.splitlines()

    def visit(node: ast.AST) -> Iterator[tuple[ast.expr, str]]:
        if isinstance(node, ast.stmt | ast.expr) and _EXEMPTION in lines[node.lineno - 1]:
            return
        if callee(node) in _NOT_FOR_USERS or (
            isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        ):
            return
        children = list(ast.iter_child_nodes(node))
        text = ""
        if isinstance(node, ast.Call) and callee(node) in MARKS:
            children = [
                child for child in children if not (child in node.args and isinstance(child, ast.Constant))
            ]
        elif isinstance(node, ast.JoinedStr):
            text = "".join(
                str(part.value) if isinstance(part, ast.Constant) else "{}" for part in node.values
            )
            children = [part.value for part in node.values if isinstance(part, ast.FormattedValue)]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            text = node.value
        elif isinstance(node, ast.Assert):
            children = [node.test]
        elif isinstance(node, ast.AnnAssign | ast.arg | ast.FunctionDef):
            quoted = getattr(node, "annotation", None) or getattr(node, "returns", None)
            children = [child for child in children if child is not quoted]
        if isinstance(node, ast.expr) and _PROSE.search(text):
            yield node, text
        for child in children:
            yield from visit(child)

    return visit(ast.parse(source))


def unmarked(paths: Iterable[Path]) -> list[str]:
    return [
        f"{path}:{node.lineno}: not marked: {text[:70]!r}" for path in paths for node, text in prose(path)
    ]


def po_file(name: str) -> Path:
    return ROOT / "resources" / "locale" / name / "LC_MESSAGES" / f"{language.DOMAIN}.po"


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def compiled(catalogue: Catalog) -> bytes:
    buffer = io.BytesIO()
    write_mo(buffer, catalogue)
    return buffer.getvalue()


def _forms(text: str | Sequence[str] | None) -> list[str]:
    """A message with a plural has several."""
    return [text or ""] if text is None or isinstance(text, str) else list(text)


def fault_of(message: Message, translation: Message | None) -> str | None:
    """Why `translation` will not do for `message`."""
    if translation is None or translation.fuzzy or translation.pluralizable != message.pluralizable:
        return "has no translation"
    originals, texts = _forms(message.id), _forms(translation.string)
    if not all(texts):
        return "has no translation"
    if "python-brace-format" in message.flags:
        known = placeholders("".join(originals)) | ({"n"} if message.pluralizable else set())
        for original, text in zip(originals, texts, strict=True):
            if not placeholders(original) - MAY_BE_LEFT_OUT <= placeholders(text) <= known:
                return "has other placeholders than its translation"
    return None


def faults(wanted: Catalog, catalogue: Catalog) -> list[str]:
    found = [
        f"{message.locations[0][0]}: {message.id!r} {fault}"
        for message in wanted
        if message.id and (fault := fault_of(message, catalogue.get(message.id, message.context)))
    ]
    unused = [each.id for each in catalogue if each.id and wanted.get(each.id, each.context) is None]
    return found + [f"{message!r} is no longer used" for message in unused]


def translated_languages() -> list[str]:
    return [name for name in language.LANGUAGES if name != language.ENGLISH]


def update() -> None:
    wanted = template()
    for path in map(po_file, translated_languages()):
        catalogue = read(path)
        catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
        for message in catalogue:
            message.flags.discard("python-format")
        with path.open("wb") as file:
            write_po(file, catalogue, width=110, ignore_obsolete=True, include_lineno=False)
        path.with_suffix(".mo").write_bytes(compiled(read(path)))


def check() -> list[str]:
    wanted, found = template(), unmarked(sources())
    for path in map(po_file, translated_languages()):
        catalogue = read(path)
        found += faults(wanted, catalogue)
        if path.with_suffix(".mo").read_bytes() != compiled(catalogue):
            found.append(f"{path} has changed since it was compiled")
    return found


def main(arguments: list[str]) -> int:
    match arguments:
        case ["update"]:
            update()
            found = check()
        case ["check"]:
            found = check()
        case ["unmarked", *files]:
            found = unmarked(list(map(Path, files)) or sources())
        case _:
            raise SystemExit(__doc__)
    for line in found:
        print(line)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
