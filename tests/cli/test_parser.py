import pytest

from maut_app.cli.parser import Parser
from maut_app.core.language import use_language


def parser():
    made = Parser(prog="maut")
    command = made.add_subparsers().add_parser("fit")
    command.add_argument("file")
    command.add_argument("--kind", choices=["a"])
    command.add_argument("--count", type=int)
    command.add_argument_group("shares").add_argument("--share", type=float)
    return made


@pytest.fixture
def in_portuguese():
    use_language("pt_BR")
    yield
    use_language(None)


@pytest.mark.parametrize("text", ["0.8", "0,8", "8e-1"])
def test_an_option_takes_either_decimal_mark(text):
    assert parser().parse_args(["fit", "log.csv", "--share", text]).share == 0.8


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("fit", "maut fit: erro: é preciso informar: file"),
        ("fit f --kind b", "argumento --kind: valor inválido: 'b'"),
        ("fit f --count 1.5", "número inteiro"),
        ("fit f --share much", '"much" não é um número'),
        ("fit f --share", "falta o valor"),
        ("fit f --more", "argumentos desconhecidos: --more"),
        ("fit --help", "mostra esta ajuda"),
    ],
)
def test_argparse_speaks_the_chosen_language(in_portuguese, capsys, arguments, words):
    with pytest.raises(SystemExit):
        parser().parse_args(arguments.split())
    said = "".join(capsys.readouterr())
    assert said.startswith("uso: maut")
    assert words in said
