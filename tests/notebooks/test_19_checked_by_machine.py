"""Notebook 19 quotes the Lean source truly, and that source takes no short cut. Needs no Lean."""

import re

import pytest
from helpers.prompts import prose

from atlib import bounds
from atlib.claims import CLAIMS
from tools.notebooks import FOLDER, NOTEBOOKS, read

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


def quoted(text):
    return "\n\n".join(re.findall(r"(?s)```lean\n(.*?)\n```", text))


def test_the_quotations_are_the_statements():
    left_out = {"free_switching", "algorithm1_is_a_learner", "head_start_waits"}
    shown = quoted(PROSE.split("## The definitions")[0]).split("\n\n")
    assert sorted(shown) == sorted(STATEMENTS[name] for name in STATEMENTS.keys() - left_out)


def test_the_folds_hold_all_the_definitions():
    source = (LIBRARY / "Definitions.lean").read_text(encoding="utf-8")
    folds = "".join(re.findall(r"(?s)<details>.*?</details>", PROSE))
    assert quoted(folds) == source[source.index("namespace") :].strip()


def test_the_axioms_and_the_sandwich_that_it_names():
    axioms = re.findall(r"`([\w.]+)`", re.search(r"standard axioms: (.*?)\. The", PROSE)[1])
    assert sorted(axioms) == sorted(re.findall(r"``([\w.]+)", code(LIBRARY / "Audit.lean")))
    low, high = re.search(r"(?s)∧ (\d+) ≤ .* ≤ (\d+)\)", STATEMENTS["narrow_sandwich"]).groups()
    paper = f"{bounds.lower(10**4):.0f} and {bounds.upper(10**4):.0f}"
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert paper in PROSE and paper in readme and f"between {low} and {high}" in readme
    assert all(rf"{low}\le R_T^\star\le{high}" in prose(path) for path in NOTEBOOKS[18:20])


def test_each_result_of_ours_says_whether_a_machine_has_checked_it():
    everything = "".join(map(prose, NOTEBOOKS))
    results = re.findall(r"> \*\*The ([^(*]+) \((.*?proved here.*?)\)\.\*\*", everything)
    assert len(results) == everything.count("proved here, ") > 15
    checked = {name for name, status in results if "not checked by machine" not in status}
    assert all("[checked by machine]" in status for name, status in results if name in checked)
    guide = (ROOT / "docs" / "proofs.md").read_text(encoding="utf-8")
    table = guide.split("## What is checked")[1].split("##")[0]
    assert checked == set(re.findall(r"the ([\w-]+ (?:bound|rule)) of", table))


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
    for file in ("Makefile", ".ci/run", "docs/proofs.md", NOTEBOOKS[19]):
        text = (ROOT / file).read_text(encoding="utf-8")
        assert set(re.findall(r"(?:Lean |Lean version |lean4=)(4\.\d+\.\d+)", text)) == {version}
