"""Pictures laid out for a slide or a phone."""

import copy
import re

import pytest
from helpers.legible import faults
from helpers.prompts import notebook
from PIL import Image
from pypdf import PdfReader

from atlib.controls import slider
from atlib.explore import _files, explore
from atlib_cli.book._frames import phone_size
from tools.live import load
from tools.notebooks import FOLDER, read

LESSONS = (FOLDER.parent / "docs" / "teaching.md").read_text("utf-8")
LINKS = re.findall(r"`(\d\d)_\w+\.html(?:\?(\S*))?#(\w+)`", LESSONS)


def on_a_slide(explorer, **settings):
    values = explorer.values
    if settings:
        stops = {name: control.setting() for name, control in explorer.recipe.controls.items()}
        values = explorer.recipe.values(stops | settings)
    shown = copy.copy(explorer)
    shown.values, shown.line = values, explorer.recipe.figure(values)[1] if settings else shown.line
    return explorer.recipe.page(values, (6, 3.3), shown._caption(6))


@pytest.mark.parametrize("n", [*range(19), 20], ids=lambda n: f"{n:02}_")
def test_each_picture_is_legible_on_a_slide_by_default_and_as_a_lesson_sets_it(n):
    live = load(notebook(n))
    wanted = {(explorer, "") for explorer in live.pictures.values()}
    wanted |= {(live.named(name), query) for at, query, name in LINKS if int(at) == n}
    for explorer, query in wanted:
        settings = {name: eval(value) for name, value in re.findall(r"\.(\w+)=([^&]+)", query)}
        assert faults(on_a_slide(explorer, **settings)) == [], (explorer.recipe.draw, query)


@pytest.mark.parametrize("n", [0, 20, 10], ids=lambda n: f"{n:02}_")
def test_each_picture_on_the_route_has_a_legible_narrow_form(n):
    cells = read(notebook(n)).cells
    sign = next(i for i, cell in enumerate(cells) if "Reading in one sitting?" in cell.source)
    for i, picture in load(notebook(n)).pictures.items():
        is_game = [control.kind for control in picture.recipe.controls.values()] == ["moves"]
        assert ("phone" in cells[i].metadata.get("tags", [])) == (i < sign and not is_game)
        if i < sign:
            size = phone_size(picture.recipe.shape)
            assert faults(picture.recipe.page(picture.values, size)) == []


def two_panels(axes, n):
    for ax in axes:
        ax.plot([0, n], label="a line")
    axes[0].text(0.5, 0.5, "tiny", size=4, transform=axes[0].transAxes)
    return "The live line."


@pytest.fixture
def explorer():
    return explore(two_panels, columns=(1, 1), n=slider("steps", 1, 3, 2))


def test_the_check_sees_small_cut_and_overlapping_text():
    def careless(ax):
        for x, text in ((0.5, "one"), (0.51, "two"), (5, "far")):
            ax.text(x, 0.5, text, size=6 if text == "one" else 11)

    found = faults(explore(careless).recipe.figure({})[0])
    assert found == ["small: one", "cut off: far", "overlap: one / two"]


@pytest.mark.parametrize("caption", [True, False])
@pytest.mark.parametrize("size", [None, (6, 3.3), (4, 6)])
def test_the_page_has_the_size_and_the_caption_asked_for(explorer, tmp_path, size, caption):
    for kind in ("pdf", "png"):
        explorer.save(tmp_path / f"a.{kind}", size=size, caption=caption)
    (page,) = PdfReader(tmp_path / "a.pdf").pages
    inches = size or (9, 4.2 + 0.27 * caption)
    assert [float(side) / 72 for side in page.mediabox[2:]] == pytest.approx(inches)
    assert Image.open(tmp_path / "a.png").size == pytest.approx([200 * s for s in inches], abs=1)
    text = page.extract_text()
    assert ("The live line." in text) == ("steps: 2" in text) == caption and "a line" in text


def test_text_is_not_shrunk_and_an_upright_page_stacks_the_panels(explorer):
    assert faults(on_a_slide(explorer)) == []
    upright = explorer.recipe.page(explorer.values, (4, 6))
    above, below = (ax.get_position() for ax in upright.axes)
    assert above.y0 > below.y1 and above.width > 0.8


@pytest.mark.parametrize(
    "size", [6, (6,), (6, 3, 1), "63", (0, 3), (6, -1), (600, 330), (6, float("nan")), ("6", "3")]
)
def test_a_bad_size_is_explained(explorer, tmp_path, size):
    with pytest.raises(ValueError, match="size must be a width and a height in inches"):
        explorer.save(tmp_path / "a.png", size=size)
    assert not list(tmp_path.iterdir())


def test_a_page_that_is_too_small_is_explained(tmp_path):
    with pytest.raises(ValueError, match="does not fit on a page of 2 by 2 inches"):
        explore(lambda ax: "many words " * 40).save(tmp_path / "a.png", size=(2, 2))


@pytest.mark.parametrize("name", ["a.png", "a.pdf"])
@pytest.mark.parametrize("size", [None, (6, 3.3)])
def test_the_same_picture_may_be_saved_again_and_no_other(explorer, tmp_path, name, size):
    explorer.save(tmp_path / name, size=size)
    first = (tmp_path / name).read_bytes()
    explorer.save(tmp_path / name, size=size)
    explorer.recipe.controls["n"].set(3)
    with pytest.raises(ValueError, match="exists already"):
        explorer.save(tmp_path / name, size=size)
    assert (tmp_path / name).read_bytes() == first


@pytest.mark.parametrize("size", [None, (6, 3.3), (4, 6)])
def test_a_colour_bar_and_a_suptitle_are_saved_clear_of_the_caption(tmp_path, size, monkeypatch):
    def draw(ax):
        ax.figure.colorbar(ax.pcolormesh([[0, 8]]), label="heat")
        ax.figure.suptitle("A heading")
        return "The live line, which is long enough to reach past the middle of any page."

    figures, document = [], _files.document
    monkeypatch.setattr(_files, "document", lambda *a: figures.append(a[0]) or document(*a))
    explore(draw).save(tmp_path / "a.pdf", size=size)
    text = PdfReader(tmp_path / "a.pdf").pages[0].extract_text()
    assert all(part in text for part in ("heat", "A heading", "The live line"))
    heading, *caption = figures[0].texts
    (panel, bar), top = figures[0].axes, heading.get_window_extent()
    assert panel.bbox.y1 < top.y0 and top.y1 < min(t.get_window_extent().y0 for t in caption)
    assert panel.bbox.x1 < bar.bbox.x0 and bar.get_tightbbox().x1 < figures[0].bbox.x1


@pytest.mark.parametrize("controls", [{}, {"n": slider("n", 0, 1, 0)}], ids=["still", "live"])
@pytest.mark.parametrize("size", [None, (6, 3.3)])
@pytest.mark.parametrize("later", [["changed"], []])
def test_the_picture_that_was_shown_is_the_one_saved(tmp_path, size, controls, later):
    def draw(ax, data, n=0):
        ax.plot([0, 1], label=data[0])
        return f"It is {data[0]}."

    data = ["original"]
    picture = explore(draw, data=data, **controls)
    data[:] = later
    picture.save(tmp_path / "a.pdf", size=size)
    (page,) = PdfReader(tmp_path / "a.pdf").pages
    assert page.extract_text().count("original") == 2 and "changed" not in page.extract_text()
    assert size is None or [float(side) / 72 for side in page.mediabox[2:]] == pytest.approx(size)
