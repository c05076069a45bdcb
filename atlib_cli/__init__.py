"""The `atlib` command."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from atlib import __version__

from . import _check

__all__ = ["main"]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}; see `{self.prog} --help`")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="atlib", description="Apple tasting with switching costs: a companion.")
    parser.add_argument("--version", action="version", version=f"atlib {__version__}")
    parser.set_defaults(run=lambda _: parser.print_help())
    commands = parser.add_subparsers(metavar="COMMAND")

    def command(name: str, run: Any, text: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.set_defaults(run=run)
        return sub

    for name, server, text in (
        ("lab", _open_lab, "open the notebooks in JupyterLab"),
        ("present", _open_presenter, "show the notebooks with code hidden and sliders live"),
    ):
        sub = command(name, server, text)
        sub.add_argument(
            "dir",
            metavar="DIR",
            type=Path,
            nargs="?",
            default=Path("apple-tasting"),
            help="working folder; missing notebooks are copied in (default: apple-tasting)",
        )
        sub.add_argument(
            "--update",
            action="store_true",
            help="move our notebooks that differ into a new subfolder, and copy in this release's",
        )
        sub.add_argument("--port", type=int, help="the port to try first")
        sub.add_argument("--no-browser", action="store_true", help="only print the address")

    sub = command("export", _export, "write the notebooks as a static HTML book")
    sub.add_argument("out", metavar="OUT", type=Path, help="a new or empty folder")
    sub.add_argument("--notebooks", metavar="DIR", type=Path, help="export your copies")
    sub.add_argument(
        "--sliders",
        action="store_true",
        help="run the notebooks' code, and draw each explorer ahead of time so that its controls "
        "work; this takes minutes. Without it no code is run, and the saved outputs are used",
    )

    sub = command("check", _check.check, "evaluate every claim on a sequence")
    sub.epilog = (
        "Exit status: 0 if all hold, 1 if one fails, 2 on bad input or with too little memory."
    )
    sub.add_argument("file", metavar="FILE", help="text, CSV, TSV, JSON or .npy; - for stdin")
    sub.add_argument("-p", metavar="P", help="probing probability (default: the tuned 1/sqrt(3T))")
    sub.add_argument("--seed", metavar="N", type=int, default=0, help="of the probes (default: 0)")
    sub.add_argument("--column", metavar="NAME", help="the column that holds the rewards")
    sub.add_argument("--plot", metavar="OUT", help="draw the run to a new .png or .pdf file")
    sub.add_argument("--json", action="store_true", help="print JSON in place of the table")
    return parser


def _working_folder(arguments: argparse.Namespace) -> Path:
    """Ready to be served."""
    from . import _folder

    if arguments.port is not None and not 0 < arguments.port < 2**16:
        raise ValueError(f"--port must be from 1 to 65535, not {arguments.port}")
    _folder.fill(arguments.dir, arguments.update)
    _folder.warn_of_shadow(arguments.dir)
    return Path(arguments.dir).resolve()


def _open_lab(arguments: argparse.Namespace) -> None:
    from ._lab import serve

    serve(_working_folder(arguments), arguments.port, arguments.no_browser)


def _open_presenter(arguments: argparse.Namespace) -> None:
    from ._present import serve

    serve(_working_folder(arguments), arguments.port, arguments.no_browser)


def _export(arguments: argparse.Namespace) -> None:
    from ._notebooks import packaged
    from .book._export import export

    # Being told to stop, or losing the terminal, then cleans up as Ctrl+C does, unless under nohup.
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a script's background job ignores it
    for stop in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, lambda *_: signal.raise_signal(signal.SIGINT))
    folder = arguments.notebooks or packaged()
    print(f"Open {export(folder, arguments.out, arguments.sliders)}")


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # a redirected stream on Windows has no ≤
    try:
        arguments = _parser().parse_args(argv)
        status: int = arguments.run(arguments) or 0
        sys.stdout.flush()
    except BrokenPipeError:  # piped into `head`; silence the flush at exit too
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError, OverflowError) as error:
        print("atlib:", *str(error).splitlines(), file=sys.stderr)
        return 2
    except MemoryError:
        print("atlib: out of memory; use a shorter sequence, or fewer decimals", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return status
