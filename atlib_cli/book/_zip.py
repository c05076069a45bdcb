"""The book's download: the notebooks and their linked files, the package, and the proofs."""

import stat
import sys
import zipfile
from pathlib import Path

import atlib

from . import _proofs
from ._names import folded
from ._tags import published_file

_PACKAGE = Path(atlib.__file__).parent
_README = Path(__file__).with_name("_pages") / "README.txt"
_FOLDER = "apple-tasting-notebooks"  # not `atlib lab`'s
_MODE = (stat.S_IFREG | 0o644) << 16  # even from a read-only install


def write(to: Path, notebooks: list[Path], linked: Path) -> None:
    files = {file.relative_to(linked): file for file in linked.rglob("*") if file.is_file()}
    for file in _PACKAGE.rglob("*.*"):
        name = "atlib" / file.relative_to(_PACKAGE)
        if "__pycache__" not in name.parts:
            files[name] = file
    files |= {Path(file.name): file for file in (*notebooks, _README)}
    _warn_of_twins(sorted(files))
    with zipfile.ZipFile(to, "w") as archive:
        for name, file in sorted(files.items()):
            entry = zipfile.ZipInfo.from_file(file, _FOLDER / name, strict_timestamps=False)
            entry.external_attr = _MODE
            archive.writestr(entry, published_file(file), zipfile.ZIP_DEFLATED)
        for name, data in sorted(_proofs.files().items()):
            if name not in files:  # a linked file of the same name is the reader's
                entry = zipfile.ZipInfo((_FOLDER / name).as_posix())
                entry.external_attr = _MODE
                archive.writestr(entry, data, zipfile.ZIP_DEFLATED)


def _warn_of_twins(names: list[Path]) -> None:
    first: dict[str, Path] = {}
    for name in names:
        twin = first.setdefault(folded(str(name)), name)
        if twin != name:
            loss = f"{twin} and {name} are one file on macOS and Windows; rename one"
            print(f"atlib: warning: {loss}", file=sys.stderr)
