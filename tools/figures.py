"""Rebuild figures/: the cells tagged key-figure or extra-figure, and the README's animation."""

import io
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from atlib import plots
from atlib.explore import Explorer, _files, _picture, _style
from atlib.explore._layout import SLIDE

from .live import load
from .notebooks import FOLDER, NOTEBOOKS, read

FIGURES = FOLDER.parent / "figures"
ROUNDS = [*range(50, 100, 2), *range(100, 20, -2), *range(20, 50, 2)]  # there and back


def slider_frame(explorer: Explorer, T: int) -> Image.Image:
    """The picture at T, under its slider and its live line."""
    stops = explorer.recipe.controls["T"].stops()
    figure, line = explorer.recipe.figure(explorer.values | {"T": T}, 100)
    with _style.styled():
        panel = Figure((_style.WIDTH, 0.75), dpi=100)
        track = panel.add_axes((0.115, 0.55, 0.3, 0.4), xlim=(stops[0], stops[-1]))
        track.set_axis_off()
        track.plot([stops[0], stops[-1]], [0, 0], color=plots.FAINT, lw=4, clip_on=False)
        track.plot(T, 0, "o", color=plots.PROBE, ms=12, clip_on=False)
        for x, y, text in ((0.012, 0.75, "rounds T"), (0.435, 0.75, str(T)), (0.012, 0.25, line)):
            panel.text(x, y, text, va="center", size=10.5)
    return Image.fromarray(
        np.vstack([np.asarray(_picture.pixels(part)) for part in (panel, figure)])
    )


def animation() -> bytes:
    explorer, file = load(NOTEBOOKS[1]).explorers[0], io.BytesIO()
    first, *rest = (_files.reduced(slider_frame(explorer, T)) for T in ROUNDS)
    first.save(
        file, "gif", save_all=True, append_images=rest, duration=[1500] + [130] * len(rest), loop=0
    )
    return file.getvalue()


def of(notebook: Path) -> dict[str, Explorer]:
    """A notebook's figures, by the stems of their files."""
    live, cells = load(notebook), read(notebook).cells
    return ({notebook.stem: live.key} if live.key else {}) | {
        f"{notebook.stem}_{picture.recipe.draw.__name__}": picture
        for i, picture in live.pictures.items()
        if "extra-figure" in cells[i].metadata.get("tags", [])
    }


def main() -> None:
    for stem, picture in (figure for notebook in NOTEBOOKS for figure in of(notebook).items()):
        for name in (f"{stem}.png", f"{stem}.pdf"):
            with tempfile.TemporaryDirectory() as scratch:  # `save` replaces no other picture
                picture.save(Path(scratch, name), size=SLIDE)
                (FIGURES / name).write_bytes(Path(scratch, name).read_bytes())
            print(f"figures/{name}", flush=True)
    (FIGURES / "slider.gif").write_bytes(animation())
    print("figures/slider.gif")


if __name__ == "__main__":
    main()
