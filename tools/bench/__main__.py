import sys
from importlib import import_module
from pathlib import Path

PARTS = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))

if unknown := set(sys.argv[1:]) - set(PARTS):
    raise SystemExit(f"no part named {', '.join(unknown)}; there are {', '.join(PARTS)}")
for part in sys.argv[1:] or PARTS:
    import_module(f"tools.bench.{part}").main()
