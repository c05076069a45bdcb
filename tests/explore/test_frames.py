# ruff: noqa: E501
"""What a reader sees once a slider rests is the figure drawn from nothing, whatever came before."""

import asyncio
import gc
import io
import threading
import tracemalloc

import ipywidgets as widgets
import matplotlib.style
import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from PIL import Image, ImageFilter

import atlib
from atlib import plots, sequences
from atlib.controls import slider
from atlib.explore import (
    _canvas,
    _explorer,
    _files,
    _layout,
    _picture,
    _style,
    explore,
)
from tools.live import parts, sliders

# Each is run with n = 1 and then n = 0. Of these, even a quick frame must keep no trace.
CLEARED = """
ax.bar([1, 2], [3, 4], color="red" if n else "blue", label="bars")
ax.hist([1, 2, 2], hatch="//" * n, label="h"); ax.errorbar([1], [1], 1, fmt="or" if n else "sb", label="e")
ax.figure.suptitle(f"n = {n}"); ax.set_title("below")
ax.figure.colorbar(ax.imshow([[0, n + 1], [2, 3]]), label="c")
ax.twinx().plot([n, 5]); ax.secondary_xaxis("top")
ax.inset_axes([0.5, 0.5, 0.3, 0.3]).plot([n, 2])
ax.boxplot([[1, 2, 9]]) if n else ax.violinplot([[1, 2, 9]])
ax.barh(["a", "b"] if n else ["c", "a"], [1, 2])
ax.plot(np.arange(3) + np.datetime64("2026-01-01") if n else range(3), range(3))
ax.loglog([1, 1e4]) if n else ax.plot([1e7, 2e7])
ax.contourf(np.eye(4)) if n else ax.quiver([1], [1])
ax.table([["a"]], loc="center") if n else ax.stem([1, 2])
ax.plot([1], ls=":" if n else "-", alpha=1 - n / 2, label="a"); ax.legend(loc=1 + n)
ax.annotate("$x^2$", (0, 0), (0.5, n), arrowprops={}); n and ax.axis("off"); ax.axvspan(0, n)
n and ax.set_position((0.3, 0.3, 0.4, 0.4)); n and ax.set_prop_cycle(color="k"); ax.plot([1, 0])
ax.set_axis_off(); ax.figure.add_subplot(projection="polar" if n else "3d")
""".strip().splitlines()
# These restyle the axes or the figure, which may show until the slider rests.
LINGERING = """
n and ax.set_aspect(3); n and ax.set_facecolor("pink"); n and ax.figure.set_facecolor("grey")
n and ax.spines["left"].set_visible(False); n and ax.spines["bottom"].set_position("center")
n and ax.grid(); n and ax.tick_params(labelrotation=45, colors="red"); n and ax.minorticks_on()
n and ax.invert_yaxis(); n and ax.margins(0.4); n and ax.set_box_aspect(1); ax.plot([0, 1])
n and ax.xaxis.tick_top(); n and ax.yaxis.set_visible(False); n and ax.set_frame_on(False)
ax.set_title("t", **({"color": "red", "size": 20} if n else {})); ax.set_xlabel("x", size=9 + 9 * n)
n and ax.figure.text(0.5, 0.5, "x"); n and ax.figure.supxlabel("x")
n and ax.imshow([[0, 1]]); ax.plot([0, 1])
ax.pie([1, 2]) if n else ax.stackplot([0, 1], [[1, 2], [2, 1]])
ax.remove() if n else ax.scatter([0, 1], [1, 0], c=[0, 1])
""".strip().splitlines()


def recipe(draw):
    return _picture.Recipe(draw, _layout.Shape(), {})


def on_screen(explorer):
    (image,) = parts(explorer.widget, widgets.Image)
    return Image.open(io.BytesIO(image.value)).convert("RGB")


def from_nothing(draw, **values):
    """By matplotlib's own `savefig`, with no renderer or canvas of ours."""
    file = io.BytesIO()
    with _style.styled():
        recipe(draw).figure(values)[0].savefig(file, format="png", dpi=200)
    return Image.open(file).convert("RGB")


async def rest(explorer):
    for _ in range(2000):
        if explorer.error or on_screen(explorer).width == 1800:
            return
        await asyncio.sleep(0.005)


@pytest.mark.parametrize("calls", CLEARED + LINGERING)
def test_at_rest_the_picture_is_a_fresh_figure(calls, monkeypatch):
    monkeypatch.setattr(_explorer, "_REST", 0)

    def draw(ax, n):
        exec(calls, {"ax": ax, "n": n % 2, "np": np})

    async def drag():
        explorer = explore(draw, n=slider("n", 0, 2, 2))
        for sliders(explorer)[0].value in (1, 0):
            pass
        quick = on_screen(explorer)
        await rest(explorer)
        return explorer, quick

    explorer, quick = asyncio.run(drag())
    assert explorer.error is None and quick.width == 900
    if calls in CLEARED:
        first = _canvas.Canvas(recipe(draw)).frame({"n": 0})[0]
        assert (
            quick.tobytes()
            == Image.open(io.BytesIO(_files.encode(first, "jpeg", quality=80))).tobytes()
        )
    assert on_screen(explorer).tobytes() == from_nothing(draw, n=0).tobytes()


@pytest.mark.parametrize(
    "calls",
    [
        "ax.grid()",
        "ax.set_facecolor('pink'); ax.grid()",
        "ax.axvspan(0, 9, color='pink', zorder=0); ax.grid(True)",
        "ax.axvspan(0, 9, color='pink'); ax.set_axisbelow(False); ax.grid(True)",
        "n % 2 and ax.grid()",
    ],
)
def test_a_grid_shows_in_every_frame_of_a_drag(calls):
    def draw(ax, n):
        ax.set_xlim(0, 1 + n // 2)
        exec(calls, {"ax": ax, "n": n})

    canvas = _canvas.Canvas(recipe(draw))
    for n in range(4):
        quick = canvas.frame({"n": n})[0]
        fresh = _picture.pixels(recipe(draw).figure({"n": n}, 100)[0])
        inside = [np.array(each.crop((100, 40, 860, 300)), int) for each in (quick, fresh)]
        assert abs(inside[0] - inside[1]).max() <= 3, n


def test_matplotlib_still_lets_a_drag_stamp_its_text():
    """If it stopped calling our `draw_text`, or always got past it, drags would only be slow."""
    canvas = _canvas.Canvas(recipe(lambda ax: ax.text(0.5, 0.5, "stamp me") and ""))
    for _ in range(2):
        stamped = _canvas._lettered.cache_info().hits
        canvas.frame({})
    assert _canvas._lettered.cache_info().hits == stamped + 1


def test_a_drag_is_quick_and_its_key_follows():
    async def drag():
        explorer = explore(
            lambda ax, n: ax.bar(0, 1, color="brb"[n], label="a"), n=slider("n", 0, 2, 0)
        )
        for sliders(explorer)[0].value in (1, 2):
            red, green, blue = np.array(on_screen(explorer), int).T
            yield red.shape, (red - blue > 200).any()

    async def frames():
        return [frame async for frame in drag()]

    assert asyncio.run(frames()) == [((900, 420), True), ((900, 420), False)]


def test_a_drag_draws_each_key_and_axis_once(monkeypatch):
    cuts, cut = [], _canvas.cut
    monkeypatch.setattr(_canvas, "cut", lambda sheet: cuts.append(sheet) or cut(sheet))

    def draw(ax, n):
        ax.plot([0, 1], label="ab"[n % 2])
        ax.set(xlim=(0, 1 + n % 3), ylim=(0, 1))  # at n = 0 the two axes have the same ticks

    canvas = _canvas.Canvas(recipe(draw))
    frames = [canvas.frame({"n": n})[0] for n in range(6)]
    assert len(cuts) == 2 + 3 + 1  # keys, x axes and the y axis
    for n, frame in enumerate(frames):
        assert frame == _canvas.Canvas(recipe(draw)).frame({"n": n})[0]


def test_a_suptitle_and_a_colorbar_find_room(tmp_path):
    seen = {}

    def draw(ax):
        seen["bar"] = ax.figure.colorbar(ax.pcolormesh([[0, 1e5]]), label="a label").ax
        seen["top"], seen["ax"] = ax.figure.suptitle("A heading", size=20), ax
        ax.set_title("A title of its own, long enough to reach the middle of the picture")
        return "A live line. " * 12

    explorer = explore(draw)
    bar, panel, top = (seen[name].get_tightbbox() for name in ("bar", "ax", "top"))
    assert panel.y1 < top.y0 and panel.x1 < bar.x0 and bar.x1 < 1800
    assert seen["bar"].bbox.intervaly == pytest.approx(seen["ax"].bbox.intervaly)
    explorer.save(tmp_path / "a.png")
    saved = np.array(Image.open(tmp_path / "a.png").convert("RGB"), int)
    assert len(saved) == 840 + 96  # two rows of the live line, above an unchanged picture
    assert (abs(saved[-840:] - np.array(from_nothing(draw))) > 64).mean() < 0.002


def test_an_interrupt_leaves_no_stale_picture():
    class Interrupts(matplotlib.artist.Artist):
        def draw(self, renderer):
            raise KeyboardInterrupt

    def draw(ax, n):
        ax.plot([0, n])
        if n == 2:
            ax.add_artist(Interrupts())

    async def drag():
        explorer = explore(draw, n=slider("n", 0, 3, 0))
        (n,), (image,) = sliders(explorer), parts(explorer.widget, widgets.Image)
        n.value = 1
        with pytest.raises(KeyboardInterrupt):
            n.value = 2
        await asyncio.sleep(2 * _explorer._REST)
        said = "".join(part.value for part in parts(explorer.widget, widgets.HTML)[1:])
        assert image.layout.visibility == "hidden" and "interrupted" in said
        n.value = 3
        await rest(explorer)
        assert image.layout.visibility == "visible"
        assert on_screen(explorer).tobytes() == from_nothing(draw, n=3).tobytes()

    asyncio.run(drag())


def test_a_move_from_another_thread_is_drawn_where_the_cells_run():
    threads = []

    async def kernel():
        explorer = explore(
            lambda ax, n: threads.append(threading.get_ident()), n=slider("n", 0, 9, 0)
        )
        mover = threading.Thread(target=setattr, args=(sliders(explorer)[0], "value", 5))
        mover.start()
        mover.join()
        assert len(threads) == 1  # a running cell is not disturbed
        while len(threads) == 1:
            await asyncio.sleep(0.01)

    asyncio.run(asyncio.wait_for(kernel(), 60))
    assert set(threads) == {threading.get_ident()}


def test_two_threads_leave_the_reader_s_settings_alone():
    before, began, ended = dict(matplotlib.rcParams), threading.Event(), threading.Event()

    def first(ax, n):
        if n:
            second.start()
            began.wait(0.3)  # the second would now save our style as the reader's

    def then(ax, n):
        if n:
            began.set()
            ended.wait(0.3)

    a, b = (sliders(explore(draw, n=slider("n", 0, 1, 0)))[0] for draw in (first, then))
    second = threading.Thread(target=setattr, args=(b, "value", 1))
    a.value = 1
    ended.set()
    second.join()
    assert began.is_set() and dict(matplotlib.rcParams) == before


def test_running_a_cell_again_holds_little_and_spares_the_others():
    def draw(ax, T):
        return plots.annotated(ax, atlib.play(sequences.uniform_drift(T, seed=0), seed=0))

    def renderers():
        gc.collect()
        return sum(isinstance(thing, RendererAgg) for thing in gc.get_objects())

    earlier = explore(draw, T=slider("T", 10, 90, 50))
    earlier._repr_mimebundle_()
    before = renderers()
    tracemalloc.start()
    for _ in range(3):
        explore(draw, T=slider("T", 10, 90, 50))._repr_mimebundle_()
    assert renderers() <= before  # their pixels are out of tracemalloc's sight
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 3 * 1e6
    line, sliders(earlier)[0].value = earlier.line, 10
    assert earlier.line != line


@pytest.mark.parametrize("coarse", [False, True])
def test_a_palette_keeps_pale_fills_apart_from_white(coarse):
    def draw(ax):
        plots.annotated(ax, atlib.play(sequences.uniform_drift(50, seed=1), 0.1, seed=1))
        ax.axhspan(0, 0.5, color="#fcfcfc")

    picture = from_nothing(draw)
    true, got = (
        np.array(p.convert("RGB"), int) for p in (picture, _files.reduced(picture, coarse))
    )
    for color in ((252, 252, 252), (255, 255, 255), (0, 0x72, 0xB2)):  # the last is a probe's
        flat = (true == color).all(axis=2)
        assert flat.sum() > 100 and (got[flat] == color).all()
    assert (abs(true - got).max(axis=2) > 40).mean() < 0.001


def test_a_reader_s_font_does_not_get_into_the_letters_of_tiles():
    def letter():
        plots._glyph.cache_clear()
        return plots._glyph("r")[0].vertices.tolist()

    with matplotlib.rc_context({"font.family": "serif", "font.weight": "bold"}):
        under_theirs = letter()
    assert under_theirs == letter()


def test_a_quick_frame_is_a_fresh_one_to_within_a_pixel():
    def draw(ax):
        return plots.annotated(ax, atlib.play(sequences.uniform_drift(50, seed=1), 0.1, seed=1))

    quick = _canvas.Canvas(recipe(draw)).frame({})[0].convert("L")
    true = _picture.pixels(recipe(draw).figure({}, 100)[0]).convert("L")
    for a, b in ((quick, true), (true, quick)):  # all ink of either has ink of the other beside it
        assert not ((np.array(a) < 60) & (np.array(b.filter(ImageFilter.MinFilter(3))) > 180)).any()


@pytest.mark.parametrize(
    "theirs",
    [
        "dark_background",
        "ggplot",
        {"text.usetex": True, "font.weight": "bold", "savefig.bbox": "tight"},
        {"figure.constrained_layout.use": True, "savefig.facecolor": "black"},
    ],
    ids=["dark", "ggplot", "usetex", "constrained"],
)
def test_a_reader_s_settings_change_no_picture_and_stay_theirs(theirs, tmp_path):
    def draw(ax, n):
        plots.annotated(ax, atlib.play([-1, 0.5, -1, -1], probes="0100"))
        plots.tiles(ax, [1, 2], 0, "01", "C1", "coins")

    def pictures(name):
        plots._glyph.cache_clear()
        explorer = explore(draw, n=slider("n", 0, 1, 0))
        explorer.save(tmp_path / name)
        quick = _canvas.Canvas(recipe(draw)).frame({"n": 0})[0].tobytes()
        return explorer._repr_mimebundle_()[0]["image/png"], quick, (tmp_path / name).read_bytes()

    with matplotlib.style.context(theirs):
        before = dict.copy(matplotlib.rcParams)
        under_theirs = pictures("theirs.png")
        assert dict.copy(matplotlib.rcParams) == before
    assert under_theirs == pictures("plain.png")
