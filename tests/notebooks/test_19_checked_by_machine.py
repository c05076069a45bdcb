"""Notebook 19 quotes the Lean source truly, and that source takes no short cut. Needs no Lean."""

import re
import textwrap

import pytest

from atlib.claims import CLAIMS
from tools.notebooks import FOLDER, read

ROOT = FOLDER.parent
LIBRARY = ROOT / "proofs" / "AppleTasting"
SOURCES = sorted([*LIBRARY.rglob("*.lean"), LIBRARY.parent / "Play.lean"])
PROSE = "\n\n".join(cell.source for cell in read(FOLDER / "19_checked_by_machine.ipynb").cells)
SHORT_CUTS = r"\b(sorry|admit|axiom|native_decide|native|unsafe|implemented_by|extern|set_option)\b"


def code(path):
    """A Lean file, without its comments."""
    return re.sub(r"(?s:/-.*?-/)|--.*", "", path.read_text(encoding="utf-8"))


def lean_name(name):
    return name.lower().replace(" ", "")


STATEMENTS = {
    name: statement
    for statement, name in re.findall(
        r"(?ms)^(theorem (\w+) .*?) :=$", code(LIBRARY / "Statements.lean")
    )
}


def test_the_quotations_are_the_statements():
    blocks = re.findall(r"(?s)```lean\n(.*?)\n```", PROSE)
    *paper, ours = "\n\n".join(blocks).split("\n\n")
    assert paper == [STATEMENTS[lean_name(claim.name)] for claim in CLAIMS]
    _hypotheses, conclusion = STATEMENTS["any_schedule"].split(") :\n")
    assert ours == textwrap.dedent(conclusion)


def test_the_symbols_that_it_explains_are_in_the_statements():
    reading = PROSE.split("## Reading Lean")[1].split("##")[0]
    symbols = re.findall(r"`([^`…]+)(?:…\))?`", reading)
    assert len(symbols) >= 5
    assert all(symbol in "".join(STATEMENTS.values()) for symbol in symbols)


def test_the_file_and_the_number_of_games_that_it_names():
    (file,) = re.findall(r"`(docs/\S+)`", PROSE)
    assert (ROOT / file).is_file()
    (games,) = re.findall(r"([\d,]+) seeded games", PROSE)
    comparison = (ROOT / "tests" / "core" / "test_proofs.py").read_text(encoding="utf-8")
    assert f"games({games.replace(',', '')})" in comparison


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.name)
def test_no_short_cut(path):
    assert re.findall(SHORT_CUTS, code(path)) == []


@pytest.mark.parametrize("path", sorted(LIBRARY.glob("Proof/*.lean")), ids=lambda path: path.name)
def test_a_proof_cannot_change_what_a_statement_means(path):
    """So a reader needs only the definitions and the statements."""
    source = code(path)
    assert re.findall(r"(?m)^namespace (.*)", source) == ["AppleTasting.Proof"]
    assert re.match(r"(import \S+\s+)+namespace", source)
    assert source.rstrip().endswith("end AppleTasting.Proof")
    changes = r"\b(instance|notation|infix[lr]?|prefix|postfix|macro\w*|syntax|elab\w*|_root_)\b"
    assert re.findall(changes, source) == []


def test_every_statement_has_an_example():
    """An example with no stated conclusion would pass with a hypothesis left over."""
    examples = re.findall(r"(?m)^example : .*(?:\n  .*)*", code(LIBRARY / "Examples.lean"))
    assert set(STATEMENTS) <= set(re.findall(r"\w+", " ".join(examples)))


def test_the_audit_covers_every_statement_and_the_paper_s_route():
    rows = re.findall(r"\(`(\w+), \[(.*?)\]\)", code(LIBRARY / "Audit.lean"))
    audited = {name: re.findall(r"\w+", cited) for name, cited in rows}
    assert list(audited) == list(STATEMENTS)
    for claim in CLAIMS:
        assert audited[lean_name(claim.name)] == [lean_name(name) for name in claim.uses]


def test_one_version_of_lean():
    toolchain = (ROOT / "proofs" / "lean-toolchain").read_text(encoding="utf-8")
    version = toolchain.strip().split(":v")[1]
    for file in ("Makefile", ".ci/run", "docs/proofs.md"):
        text = (ROOT / file).read_text(encoding="utf-8")
        assert set(re.findall(r"(?:Lean |Lean version |lean4=)(4\.\d+\.\d+)", text)) == {version}
