"""What nbval cannot see: the sliders, the solutions, the links and the committed form."""

import ast
import base64
import builtins
import dis
import io
import re
from itertools import islice

import numpy as np
import pytest
from helpers.prompts import prose
from helpers.touring import drive
from PIL import Image

from atlib import plots
from atlib.claims import CLAIMS
from atlib.controls import slider
from atlib.explore import Explorer, _canvas, _files, explore
from atlib.explore._kept import WIDGET_VIEW
from tools import figures
from tools.live import load, run
from tools.notebooks import FOLDER, METADATA, NOTEBOOKS, read

ROOT = FOLDER.parent
PROOFS = FOLDER / "19_checked_by_machine.ipynb"  # it has no picture, prompt or exercise


@pytest.fixture(scope="module", params=NOTEBOOKS, ids=lambda path: path.stem)
def path(request):
    return request.param


@pytest.fixture(scope="module")
def live(path):
    return load(path)


def sources(path, kind):
    return [cell.source for cell in read(path).cells if cell.cell_type == kind]


def test_the_notebooks_are_all_there():
    assert [int(path.name[:2]) for path in NOTEBOOKS] == list(range(21))


@pytest.mark.filterwarnings("error")
def test_every_explorer_at_every_end(path, live):
    assert live.explorers or path == PROOFS
    for explorer in live.explorers:
        drive(explorer)


def test_driving_catches_a_broken_drawing_function():
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        drive(explore(lambda ax, n: str(1 / n), n=slider("n", 0, 2, 1)))


def test_driving_catches_a_quick_frame_that_fails_or_keeps_something(monkeypatch):
    def lingering(ax, n):
        ax.plot([0, n])
        if n == 0:
            ax.set_facecolor("pink")
        return "a line"

    with pytest.raises(AssertionError, match="lingering at n = 2"):
        drive(explore(lingering, n=slider("n", 0, 2, 1)))
    monkeypatch.setattr(_canvas.Canvas, "_paint", None)
    with pytest.raises(AssertionError, match="TypeError"):
        drive(explore(lambda ax, n: str(ax.plot([0, n])), n=slider("n", 0, 2, 1)))


def global_names(code):
    names = {op.argval for op in dis.get_instructions(code) if op.opname == "LOAD_GLOBAL"}
    return names.union(*(global_names(c) for c in code.co_consts if hasattr(c, "co_code")))


def test_drawing_functions_read_only_imports(path, live):
    setup = ast.walk(ast.parse("".join(sources(path, "code")[:1])))
    imports = {node.asname or node.name for node in setup if isinstance(node, ast.alias)}
    for picture in live.pictures.values():
        if picture.recipe.draw.__globals__ is live.names:
            assert global_names(picture.recipe.draw.__code__) <= imports | set(dir(builtins))


def seen(printed, shown):
    picture = isinstance(shown, Explorer) and shown._repr_mimebundle_()[0]["image/png"]
    return printed, repr(shown), picture


def test_each_cell_gives_the_same_output_when_it_is_run_again(path, live):
    cells = read(path).cells
    for i in reversed(live.outputs):  # so that no cell is helped by an earlier one
        assert seen(*run(cells[i].source, live.names)) == seen(*live.outputs[i]), f"cell {i}"


def test_solutions_run(path, live):
    folds = re.findall(
        r"<details.*?>\n<summary>.*?</summary>\n\n(.*?)\n\n</details>", prose(path), re.S
    )
    assert len(folds) == prose(path).count("<details") >= 2 * (path != PROOFS)
    blocks = re.findall(r"```python\n(.*?)```", "\n".join(folds), re.S)
    assert len(blocks) == prose(path).count("```python")
    for block in blocks:
        assert "assert" in block
        exec(block, dict(live.names))


def test_our_folds_are_marked_for_the_paper(path):
    for mark, title in re.findall(r"<details(.*?)>\n<summary>(\w+)", prose(path)):
        assert (mark == ' class="atlib-answer"') == (title in ("Answer", "Hint", "Solution"))
    for cell in read(path).cells:
        is_folded = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert is_folded == ("atlib-fold" in cell.metadata.get("tags", [])), cell.source


def test_an_exercise_stands_alone_or_says_that_it_needs_its_notebook(path):
    asked = prose(path).partition("## Exercises")[2].partition("<details")[0]
    for exercise in re.findall(r"(?m)^\d\. (.*)", asked):
        leans = re.search(r"[Nn]otebook|[Ee]xercise|`", exercise)
        assert not leans or exercise.startswith(f"**With notebook {path.name[:2]}.**"), exercise


def still_of(cell):
    return [output for output in cell.outputs if "image/png" in output.get("data", {})][-1]


def test_committed_form(path, live):
    notebook = read(path)
    assert notebook.metadata == METADATA, "run `make notebooks`"
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))
    for i, cell in enumerate(notebook.cells):
        outputs = cell.get("outputs", [])
        for output in outputs:
            data = dict(output.get("data", {}))
            if data.pop("image/png", None):
                data["text/html"] = output.metadata["image/png"]["alt"]
            assert output.output_type != "error" and output.get("name") != "stderr"
            assert WIDGET_VIEW not in data, "run `make notebooks`"
            text = f"{output.get('text')} {data}"
            assert not re.search(r"Warning|site-packages| at 0x|[A-Z]:\\|(?<![\w)<])/\w+/\w", text)
        if i in live.pictures:
            assert still_of(cell) and live.pictures[i].recipe.draw.__doc__
    assert live.key or path == PROOFS
    for name in figures.of(path):
        assert all((figures.FIGURES / (name + kind)).is_file() for kind in (".png", ".pdf"))


def differ(stored, fresh):
    """How many pixels are plainly different."""
    if stored == fresh:
        return 0
    a, b = (np.array(Image.open(io.BytesIO(png)).convert("RGB"), int) for png in (stored, fresh))
    return (abs(a - b).max(axis=2) > 40).sum() if a.shape == b.shape else a.size


def test_stills_and_figures_are_not_stale(path, live, tmp_path):
    cells = read(path).cells
    for i, picture in live.pictures.items():
        stored, (data, metadata) = still_of(cells[i]), picture._repr_mimebundle_()
        pngs = (base64.b64decode(each["image/png"]) for each in (stored.data, data))
        assert differ(*pngs) < 20 and stored.metadata == metadata, f"cell {i}: run `make notebooks`"
        assert set(stored.data) == {"image/png", "text/plain"}  # some renderers drop HTML's images
    for name, picture in figures.of(path).items():
        stored, fresh = (folder / f"{name}.png" for folder in (figures.FIGURES, tmp_path))
        picture.save(fresh, size=(6, 3.3))
        assert differ(stored.read_bytes(), fresh.read_bytes()) < 20, "run `make figures`"


def test_the_animation_is_not_stale():
    stored = Image.open(ROOT / "figures" / "slider.gif")
    fresh = figures.slider_frame(load(NOTEBOOKS[1]).explorers[0], figures.ROUNDS[0])
    assert stored.n_frames == len(figures.ROUNDS)
    assert differ(*(_files.encode(each, "png") for each in (stored, fresh))) < 20


def test_a_marker_one_round_out_counts_as_stale():
    def png(t):
        picture = explore(lambda ax: ax.plot([0, 100], [0, 0]) and plots.dots(ax, t, 0, "depth"))
        return base64.b64decode(picture._repr_mimebundle_()[0]["image/png"])

    assert differ(png(50), png(50)) == 0 and differ(png(50), png(51)) > 100


def test_links(path):
    targets = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"\$+[^$]+\$+", "", prose(path)))
    for name, _, heading in (target.partition("#") for target in targets):
        other = FOLDER / name if name else path
        assert other in NOTEBOOKS  # Voilà serves nothing else
        headings = re.findall(r"(?m)^#+ (.*)", prose(other))
        assert not heading or heading in [text.replace(" ", "-") for text in headings]
    for number, target in re.findall(r"\[(?:[Nn]otebook )?(\d\d)[^]]*\]\((\d\d)_", prose(path)):
        assert number == target
    for name, target in re.findall(r"\[((?:Lemma|Theorem) \d)\]\((\w+)\.", prose(path)):
        assert (name, target) in {(claim.name, claim.notebook) for claim in CLAIMS}
    i, footer = NOTEBOOKS.index(path), sources(path, "markdown")[-1]
    assert all(
        other.name in footer for other in islice(NOTEBOOKS, max(i - 1, 0), i + 2) if other != path
    )
    assert r"\operatorname" not in prose(path)  # GitHub refuses it


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.name)
def test_a_claim_s_notebook_agrees_with_the_list(claim):
    text = prose(FOLDER / f"{claim.notebook}.ipynb")
    assert text.splitlines()[0] == f"# {claim.notebook[:2]} · {claim.name}: {claim.title}"
    assert f"> **{claim.name}.**" in text
    uses, used_by = re.search(r"\*\*Uses:\*\*(.*)\*\*Used by:\*\*(.*)", text).groups()
    assert tuple(re.findall(r"\[(.*?)\]", uses)) == claim.uses
    assert tuple(re.findall(r"\[(.*?)\]", used_by)) == claim.used_by
