"""The labelled controls that `explore` offers. Each feeds one argument of a drawing function."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

import ipywidgets as widgets
import numpy as np

from . import bounds
from ._numerics import checks
from .tables import number

__all__ = ["choice", "moves", "new_path", "probability", "slider", "steps"]

_SLIDERS = (
    widgets.IntSlider,
    widgets.FloatSlider,
    widgets.SelectionSlider,
    widgets.FloatLogSlider,
    widgets.IntRangeSlider,
    widgets.FloatRangeSlider,
)
_MENUS = widgets.Dropdown, widgets.RadioButtons, widgets.Select, widgets.ToggleButtons
_READOUTS = widgets.Label, widgets.HTML


class Control:
    """A widget, and the way to read an argument from it."""

    def __init__(self, label: str, *parts: Any, kind: str = "slider") -> None:
        self.label, self._parts, self.kind = label, parts, kind  # the book shows each kind its way
        self.widget = widgets.HBox(parts, layout={"margin": "0 18px 2px 0", "flex_flow": "wrap"})
        self.slides = any(isinstance(part, _SLIDERS) for part in parts)
        inputs = (part for part in parts if not isinstance(part, _READOUTS))
        self._defaults = {part: part.value for part in inputs if part.has_trait("value")}
        self._watchers: list[Callable[[], None]] = []
        for part in self._defaults:
            part.observe(self.changed, "value")

    def watch(self, redraw: Callable[[], None]) -> None:
        self._watchers.append(redraw)

    def changed(self, change: Any = None) -> None:
        """A part has a new value."""
        for redraw in self._watchers:
            redraw()

    def reset(self) -> None:
        for part, value in self._defaults.items():
            part.value = value

    def read(self, earlier: Mapping[str, Any]) -> Any:
        """The argument, given the arguments read before it."""
        part = self._parts[0]  # a browser may send 0.30000000000000004
        return round(part.value, 10) if isinstance(part, widgets.FloatSlider) else part.value

    def setting(self) -> Any:
        """The stop at which the control stands."""
        return self.read({})

    def argument(self, stop: Any, earlier: Mapping[str, Any]) -> Any:
        """What `read` would give at this stop."""
        return stop

    def set(self, value: Any) -> None:
        """Move the control, as a reader would."""
        if value not in self.stops():
            raise ValueError(f"{self.label} has no stop at {value!r}")
        self._parts[0].value = value

    def stops(self) -> Sequence[Any]:
        """The values that the control can take, in order; empty if they cannot be listed."""
        part = self._parts[0]
        if isinstance(part, _MENUS) or type(part) is widgets.SelectionSlider:
            options = [*part.options.items()] if isinstance(part.options, Mapping) else part.options
            paired = all(isinstance(one, list | tuple) and len(one) == 2 for one in options)
            return [one[1] if paired else one for one in options]
        if isinstance(part, widgets.FloatSlider):
            steps = range(int((part.max - part.min) / part.step + 1e-9) + 1)
            return [round(part.min + i * part.step, 10) for i in steps]
        if isinstance(part, widgets.IntSlider | widgets.BoundedIntText):
            return range(part.min, part.max + 1, part.step)
        return ()

    def caption(self, value: Any) -> str:
        spell = str if self.kind == "seed" else number  # a seed as it is typed, with no commas
        return f"{self.label}: {spell(value)}"


def as_control(name: str, given: Any) -> Any:
    """One of ipywidgets' own controls becomes one of ours. Anything else stays as it is."""
    if not isinstance(given, widgets.ValueWidget) or isinstance(given, (*_READOUTS, widgets.Image)):
        return given
    if given.has_trait("description") and not given.description:
        given.description = name  # as `interact` does
    label = getattr(given, "description", name)
    return Control(label, given, kind="menu" if isinstance(given, _MENUS) else "slider")


def _labelled(label: str, width: int = 250) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "initial"},
        "layout": {"width": f"{width + 7 * len(label)}px"},
    }


def _button(text: str, action: Callable[[], None]) -> Any:
    button = widgets.Button(description=text, layout={"width": "auto"})
    button.on_click(lambda _: action())
    return button


def slider(label: str, low: float, high: float, value: float, step: float = 1) -> Control:
    """A number from low to high: an integer if all four numbers are."""
    if not low <= value <= high:
        raise ValueError(f"{label}: the starting value {value} is outside [{low}, {high}]")
    if not step > 0:
        raise ValueError(f"{label}: the step must be positive, not {step}")
    numbers = {"min": low, "max": high, "value": value, "step": step}
    if all(isinstance(n, Integral) for n in numbers.values()):
        whole = {name: int(n) for name, n in numbers.items()}
        return Control(label, widgets.IntSlider(**whole, **_labelled(label)))
    real = {name: float(str(n) if isinstance(n, np.floating) else n) for name, n in numbers.items()}
    digits = max(2, -math.floor(math.log10(step)))
    part = widgets.FloatSlider(**real, readout_format=f".{digits}f", **_labelled(label))
    return Control(label, part)


def steps(label: str, values: Iterable[Any], value: Any) -> Control:
    """A slider that stops only at the given values."""
    plain = (v.item() if isinstance(v, np.generic) else v for v in values)
    options = [(number(v), v) for v in plain]
    if value not in (v for _, v in options):
        raise ValueError(f"{label}: the starting value {value} is not one of the steps")
    wide = max(len(text) for text, _ in options) > 9  # the usual readout would clip it
    looks = _labelled(label, 300 if wide else 250)
    part = widgets.SelectionSlider(options=options, value=value, **looks).add_class("atlib-steps")
    return Control(label, part.add_class("atlib-wide") if wide else part)


def choice(label: str, options: Iterable[Any], value: Any = None) -> Control:
    """One of several names; the first, unless `value` says otherwise."""
    names = list(options)
    if not names or value not in (None, *names):
        raise ValueError(f"{label}: {value!r} is not among the options {names}")
    start = 0 if value is None else names.index(value)
    # As in ipywidgets, options may be (label, value) pairs. But [1, 2] has no label: it is a value.
    paired = all(isinstance(n, list | tuple) and len(n) == 2 and type(n[0]) is str for n in names)
    pairs = names if paired else [(str(name), name) for name in names]
    menu = widgets.Dropdown(options=pairs, index=start, **_labelled(label, 200))
    return Control(label, menu, kind="menu")


def new_path(seed: int = 0, label: str = "New path") -> Control:
    """A seed, and a button that moves on to the next."""
    box = widgets.BoundedIntText(value=seed, min=0, max=10**9, **_labelled("seed", 85))
    step = _button(label, lambda: setattr(box, "value", box.value + 1))
    return Control("seed", box.add_class("atlib-seed"), step, kind="seed")


class _Probability(Control):
    """Round stops, ten a decade. A FloatLogSlider will not do: the browser snaps its value to a
    step and sends that back, which would pass for a drag and untick "tuned"."""

    def __init__(self, value: float | None, low: float) -> None:
        low = checks.probability(low, 1)
        start = checks.probability(1 if value is None else value, 1)
        digits = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
        decades = range(math.floor(math.log10(low)), 0)
        stops = {float(f"{digit}e{decade}") for decade in decades for digit in digits}
        options = [(str(p), p) for p in sorted(stops | {low, start, 1.0}) if p >= min(low, start)]
        self._slider = widgets.SelectionSlider(
            options=options, value=start, readout=False, **_labelled("probe rate p", 170)
        )
        self._readout = widgets.Label(layout={"width": "74px"}).add_class("atlib-readout")
        self._tuned = widgets.Checkbox(
            value is None, description="tuned: 1/√(3T)", indent=False, layout={"width": "auto"}
        )
        self._placed: float | None = None  # where `read` last put the handle
        super().__init__("p", self._slider, self._readout, self._tuned, kind="probability")

    def changed(self, change: Any = None) -> None:
        if change.owner is self._slider and self._tuned.value and change.new != self._placed:
            self._tuned.value = False  # a drag ends the tuning, and that change redraws
        else:
            super().changed()

    def read(self, earlier: Mapping[str, Any]) -> float:
        p = self.argument(self.setting(), earlier)
        if self._tuned.value:
            self._placed = min(self.stops(), key=lambda stop: abs(math.log(stop / p)))
            self._slider.value = self._placed
        self._readout.value = f"{p:.3g}"
        return p

    def setting(self) -> float | None:
        """None stands for the tuned p."""
        return None if self._tuned.value else float(self._slider.value)

    def argument(self, stop: float | None, earlier: Mapping[str, Any]) -> float:
        if stop is not None:
            return stop
        if "T" not in earlier and "x" not in earlier:
            raise ValueError("the tuned p needs an argument T or x, given before it")
        return bounds.tuned_p(earlier["T"] if "T" in earlier else len(earlier["x"]))

    def set(self, value: float | None) -> None:
        if value is not None:
            super().set(value)
        self._tuned.value = value is None

    def caption(self, value: Any) -> str:
        return f"p: {value:.3g}" + (" (tuned)" if self._tuned.value else "")


def probability(value: float | None = None, low: float = 0.01) -> Control:
    """p on a log slider, with a box that returns it to 1/√(3T). None starts there."""
    return _Probability(value, low)


class _Moves(Control):
    def __init__(self, T: int, seed: int) -> None:
        self._T, self._actions, self._seed, self._first_seed = T, "", seed, seed
        r = _button("r: reveal", lambda: self._go(self._actions + "r", self._seed))
        b = _button("b: play blind", lambda: self._go(self._actions + "b", self._seed))
        new = _button("New game", lambda: self._go("", self._seed + 1))
        keyed = r.add_class("atlib-key-r"), b.add_class("atlib-key-b")
        super().__init__("moves", *keyed, new, kind="moves")

    def reset(self) -> None:
        self._go("", self._first_seed)

    def set(self, value: tuple[str, int]) -> None:
        self._go(*value)

    def _go(self, actions: str, seed: int) -> None:
        self._actions, self._seed = actions[: self._T], seed
        for button in self._parts[:2]:
            button.disabled = len(self._actions) == self._T
        self.changed()

    def read(self, earlier: Mapping[str, Any]) -> tuple[str, int]:
        return self._actions, self._seed

    def caption(self, value: Any) -> str:
        return f"game: {value[1]}"


def moves(T: int, seed: int = 0) -> Control:
    """Buttons, and the keys r and b, for T rounds. The argument is (actions so far, seed)."""
    return _Moves(checks.count(T, "T"), seed)
