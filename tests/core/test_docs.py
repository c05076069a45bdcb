"""The README and docs/ against the product: links, examples and signatures."""

import ast
import doctest
import inspect
import pkgutil
import re
from importlib import import_module

import pytest

import atlib
from atlib.arena import compare
from atlib.explore import explore
from tools.notebooks import FOLDER, NOTEBOOKS

ROOT = FOLDER.parent
NOT_OURS = {"make", "f", "dict"}  # the reader's own functions, and Python's


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *ROOT.glob("docs/*.md")], ids=lambda p: p.name
)
def test_links_and_examples(page):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!https:)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    assert not re.search(r"pip install atlib\b", text)
    if page.name in ("README.md", "api.md"):
        names = {}
        for block in re.findall(r"```python\n(.*?)```", text, re.S):
            exec(block, names)
    if page.name == "README.md":
        assert all(f"notebooks/{path.name}" in text for path in NOTEBOOKS)


@pytest.fixture(scope="module")
def public():
    """Dotted name → parameters, for each public function, class and method."""
    found = {}
    for module in (m.name for m in pkgutil.iter_modules(atlib.__path__) if m.name[0] != "_"):
        for name, thing in vars(import_module(f"atlib.{module}")).items():
            if callable(thing) and getattr(thing, "__module__", "").startswith("atlib"):
                found[f".atlib.{module}.{name}"] = thing
                for method in vars(thing) if inspect.isclass(thing) else ():
                    found[f".{name}.{method}"] = getattr(thing, method)
    return {
        name: [p for p in inspect.signature(thing).parameters.values() if p.name != "self"]
        for name, thing in found.items()
        if "._" not in name
        and callable(thing)
        and not (inspect.isclass(thing) and issubclass(thing, Exception))
    }


def agrees(written, parameters):
    """Optional parameters may be left out of the docs, but none may be misnamed or misplaced."""
    told = ast.parse(f"def f({written}): pass").body[0].args
    placed, named = ([arg.arg for arg in args] for args in (told.args, told.kwonlyargs))
    defaults = [*zip(placed[::-1], told.defaults[::-1]), *zip(named, told.kw_defaults)]
    parameters = [p for p in parameters if p.kind != p.VAR_KEYWORD]
    real = {p.name: p for p in parameters}
    return (
        placed == [p.name for p in parameters if p.kind < p.KEYWORD_ONLY][: len(placed)]
        and {p.name for p in parameters if p.default is p.empty} <= {*placed, *named} <= set(real)
        and all(real[name].default == ast.literal_eval(value) for name, value in defaults if value)
    )


def wrong_signatures(text, public):
    return [
        f"{name}({written})"
        for name, written in re.findall(r"`(?:\w+\(\))?([\w.]+)\(([^`]*)\)`", text)
        if name not in NOT_OURS
        if not any(
            agrees(written, parameters)
            for dotted, parameters in public.items()
            if dotted.endswith("." + name.lstrip("."))
        )
    ]


def test_the_documented_signatures_are_the_code_s(public):
    assert wrong_signatures((ROOT / "docs/api.md").read_text(encoding="utf-8"), public) == []


@pytest.mark.parametrize(
    "call",
    ["plots.annotated(ax, game)", "play(x, p=0.5)", "play(x, p, seed)", "simulate(x)", "no()"],
)
def test_a_wrong_signature_is_seen(call, public):
    assert wrong_signatures(f"`{call}`", public) == [call]


TAUGHT = [thing for name in atlib.__all__ if callable(thing := getattr(atlib, name))]


@pytest.mark.parametrize(
    "thing",
    [*TAUGHT, explore, compare, atlib.conjectures.counterexample],
    ids=lambda thing: thing.__name__,
)
def test_a_docstring_names_every_argument_and_its_example_runs(thing):
    text = inspect.getdoc(thing)
    told = re.findall(r"(?m)^    \**([\w, ]+): ", text.split("Args:")[1].split("\n\n")[0])
    assert ", ".join(told).split(", ") == list(inspect.signature(thing).parameters)
    example = doctest.DocTestParser().get_doctest(text, {thing.__name__: thing}, "", None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed
