"""The explorer mechanism."""

import asyncio
import base64
import gc
import io
from types import SimpleNamespace

import ipywidgets as widgets
import numpy as np
import pytest
from PIL import Image

import atlib
from atlib import plots, sequences
from atlib.controls import choice, moves, new_path, probability, slider, steps
from atlib.explore import _kernel, explore
from atlib.explore._files import WITH_HTML
from atlib.tables import Table
from tools.live import parts, sliders


def shown(explorer):
    return " ".join(part.value for part in parts(explorer.widget, widgets.HTML))


def test_an_error_shows_in_the_widget_and_clears():
    explorer = explore(lambda ax, n: f"<b>{1 / n}", n=slider("n", 0, 2, 1))
    sliders(explorer)[0].value = 0
    assert isinstance(explorer.error, ZeroDivisionError) and "ZeroDivisionError" in shown(explorer)
    sliders(explorer)[0].value = 2
    assert explorer.error is None and "&lt;b&gt;0.5" in shown(explorer)


def test_p_follows_T_until_dragged_and_can_go_back():
    calls = []
    explorer = explore(lambda ax, T, p: calls.append(p), T=slider("T", 3, 99, 12), p=probability())
    (T, p), (tuned,) = sliders(explorer), parts(explorer.widget, widgets.Checkbox)
    T.value = 48
    assert tuned.value and p.value == 0.08  # the stop nearest to 1/12
    p.value = 0.5
    T.value = 3
    assert not tuned.value
    tuned.value = True
    assert calls == [1 / 6, 1 / 12, 0.5, 0.5, 1 / 3]  # one frame a move


def test_moves_stop_at_the_horizon():
    explorer = explore(lambda ax, so_far: repr(so_far), so_far=moves(2))
    r, b, new, reset = parts(explorer.widget, widgets.Button)
    for button in (r, b, b):
        button.click()
    assert explorer.line == "('rb', 0)" and r.disabled
    new.click()
    assert explorer.line == "('', 1)" and not r.disabled
    r.click()
    reset.click()
    assert explorer.line == "('', 0)"


@pytest.mark.parametrize("p", [None, 0.07])
def test_reset_draws_the_defaults_once(p):
    calls = []
    controls = {
        "T": slider("T", 3, 99, 12),
        "a": slider("a", 0, 1, 0.123, 0.01),
        "p": probability(p),
        "name": choice("name", "xyz", "y"),
        "seed": new_path(7),
    }
    explorer = explore(lambda ax, **values: calls.append(values), **controls)
    for name, value in {"p": None, "T": 3, "a": 1, "name": "z", "seed": 9}.items():
        controls[name].set(value)
    if p is None:
        controls["p"].set(0.5)
    before = len(calls)
    assert all(calls[-1][name] != calls[0][name] for name in controls)
    parts(explorer.widget, widgets.Button)[-1].click()
    assert calls[before:] == calls[:1] and controls["p"].setting() == p
    controls["T"].set(5)
    assert calls[-1]["T"] == 5  # the controls move again


def test_a_browser_s_rounding_error_and_a_long_seed():
    explorer = explore(
        lambda ax, a, seed: repr(a), a=slider("a", 0, 1, 0, 0.1), seed=new_path(1554)
    )
    sliders(explorer)[0].value = 0.1 + 0.2
    assert explorer.line == "0.3" and explorer.recipe.controls["seed"].caption(1554) == "seed: 1554"


def test_a_mistake_away_from_the_defaults_shows_its_line_and_what_was_printed(capsys):
    def pick(items, n):
        return items[n]

    def draw(ax, n):
        print(*range(500 * (n == 1)), f"n is <{n}>", sep="\n")
        return pick(["first"], n)

    explorer = explore(draw, n=slider("n", 0, 2, 0))
    assert capsys.readouterr().out == "n is <0>\n"  # with no error, printing is as usual
    sliders(explorer)[0].value = 2
    assert shown(explorer).count("n is &lt;") == 1  # not what earlier moves printed
    sliders(explorer)[0].value = 1
    said = shown(explorer).split("IndexError")[1]
    assert f"In pick, line {pick.__code__.co_firstlineno + 1}:  return items[n]" in said
    assert "In draw" in said and "_drawing" not in said and "In fresh" not in said
    assert said.count("n is &lt;") == said.count("n is &lt;1&gt;") == 1 and len(said) < 400
    sliders(explorer)[0].value = 0
    assert "<pre>" not in shown(explorer)


def test_a_kernel_that_cannot_name_its_message_still_draws(monkeypatch):
    monkeypatch.setattr(_kernel, "get_ipython", lambda: SimpleNamespace(kernel=object()))

    async def move():
        explorer = explore(lambda ax, n: f"n = {n}", n=slider("n", 0, 1, 0))
        sliders(explorer)[0].value = 1
        return explorer.line

    assert asyncio.run(move()) == "n = 1"


def test_the_still_is_opaque_and_text_stays_text(tmp_path):
    explorer = explore(lambda ax: r"a $\broken{$ <b>")
    explorer.save(tmp_path / "a.png")
    assert Image.open(tmp_path / "a.png").getextrema()[3] == (255, 255)
    assert "&lt;b&gt;<span>$</span>" in Table(["<b>$"], [])._repr_html_()


def test_slider_moves_leave_nothing_behind():
    def draw(ax, seed):
        return plots.annotated(ax, atlib.play(sequences.uniform_drift(30, seed=seed), seed=seed))

    (seed,) = sliders(explore(draw, seed=slider("seed", 0, 19, 1)))

    async def drag():
        for seed.value in range(20):  # noqa: B020
            pass
        await asyncio.sleep(0)  # the loop drops its cancelled timers
        gc.collect()
        return len(gc.get_objects())

    counts = [asyncio.run(drag()) for _ in range(4)]
    assert counts[-1] - counts[1] < 40  # less than one object a move


@pytest.mark.parametrize("T, p", [(1, 1), (200_000, 0.5), (200_000, 1e-6)])
def test_any_run_can_be_drawn(T, p):
    def draw(ax, drift):
        return plots.annotated(ax, atlib.play(sequences.biased_coins(T, drift, seed=0), p, seed=0))

    explorer = explore(draw, drift=slider("drift", -0.5, 0.5, -0.5, 0.5))
    sliders(explorer)[0].value = 0.5
    (image,) = parts(explorer.widget, widgets.Image)
    assert explorer.error is None and Image.open(io.BytesIO(image.value)).size == (1800, 840)


def test_controls_keep_the_kind_of_their_values():
    n = np.int64
    controls = {
        "a": slider("a", n(0), n(9), n(3), n(1)),
        "b": choice("b", [1, 0], 0),
        "c": choice("c", ["x", ""], ""),
        "d": slider("d", 0, 1, np.float32(0.1), 0.001),
        "e": steps("e", np.array([10, 2000]), 2000),
    }
    explorer = explore(lambda ax, **values: repr(list(values.values())), **controls)
    assert explorer.line == "[3, 0, '', 0.1, 2000]"
    assert sliders(explorer)[1].readout_format == ".3f"


@pytest.mark.parametrize(
    "options, values",
    [([[1, 2], [3, 4]], [[1, 2], [3, 4]]), ([("one", 1), ("two", 2)], [1, 2]), ("ab", ["a", "b"])],
)
def test_a_menu_gives_lists_whole_and_keeps_labelled_pairs(options, values):
    menu = choice("menu", options)
    assert menu.stops() == values and menu.setting() == values[0]


def test_a_picture_says_what_it_shows(monkeypatch):
    def told(ax):
        """Two "lines" that
        cross.

        More for programmers."""
        return "They meet at 1."

    def untold(ax, n):
        ax.plot([0, n], label="the path")
        ax.set(xlabel="round", ylabel="total")

    assert set(explore(told)._repr_mimebundle_()[0]) == {"image/png", "text/plain"}
    monkeypatch.setenv(WITH_HTML, "1")
    data, metadata = explore(told)._repr_mimebundle_()
    assert metadata["image/png"]["alt"] == 'Two "lines" that cross. They meet at 1.'
    assert 'alt="Two &quot;lines' in data["text/html"] and "Run All" not in data["text/html"]
    data, _ = explore(untold, n=slider("n", 0, 1, 1))._repr_mimebundle_()
    assert data["text/plain"] == "A plot of total against round; the path."
    assert "Run All Cells" in data["text/html"]
    still = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGBA")
    assert still.width == 1800 and still.getpixel((0, 0)) == (255, 255, 255, 255)


def test_a_failed_picture_is_not_saved(tmp_path):
    explorer = explore(lambda ax, n: str(1 / n), n=slider("n", 0, 1, 1))
    sliders(explorer)[0].value = 0
    with pytest.raises(ValueError, match="no picture at these settings"):
        explorer.save(tmp_path / "a.png")


def test_ipywidgets_own_controls_give_their_values():
    own = {
        "T": widgets.IntSlider(value=5, min=1, max=9),
        "p": widgets.FloatLogSlider(0.1, min=-2, max=0, description="rate"),
        "name": widgets.Dropdown(options=["up", "no"]),
        "size": widgets.SelectionSlider(options=[("one", 1), ("two", 2)]),
        "span": widgets.IntRangeSlider(value=(1, 3)),
        "on": widgets.Checkbox(True),
        "text": widgets.Text("a"),
    }
    explorer = explore(lambda ax, **values: repr([*values.values()]), **own)
    first, controls = explorer.line, explorer.recipe.controls
    assert first == "[5, 0.1, 'up', 1, (1, 3), True, 'a']" and own["T"].description == "T"
    assert (controls["name"].stops(), controls["size"].stops()) == (["up", "no"], [1, 2])
    own["T"].value, own["name"].value, own["on"].value = 7, "no", False
    assert explorer.line == "[7, 0.1, 'no', 1, (1, 3), False, 'a']"
    assert "image/png" in explorer._repr_mimebundle_()[0]
    parts(explorer.widget, widgets.Button)[-1].click()
    assert explorer.line == first
