"""Prints the benchmark as a Markdown table: main.py [NAME...], for the files rows_NAME.py."""

import importlib
import sys
from pathlib import Path

from harness import Row


def cells(row: Row) -> list[str]:
    target = ""
    if row.at_most is not None:
        target = f"at most {row.at_most:g}"
    elif row.at_least is not None:
        target = f"at least {row.at_least:g}"
    if row.aim:
        target += f"; aim {row.aim:g}"
    limit = f"{row.floor.time / row.measured:.0%} of {row.floor.limit}" if row.floor else ""
    return [row.work, row.against, f"{row.measured:.3g} {row.unit}",
            f"{row.baseline:.3g} {row.unit}", f"{row.ratio:.3g}",
            target if row.holds else f"{target}: MISSED", limit]


def main(names: list[str]) -> int:
    known = sorted(p.stem.removeprefix("rows_") for p in Path(__file__).parent.glob("rows_*.py"))
    if set(names) - set(known):
        print(f"bench: choose from {', '.join(known)}", file=sys.stderr)
        return 2
    print("| Work | Baseline | cbone | Baseline | Ratio | Target | Machine's limit |")
    print("|---|---|---|---|---|---|---|", flush=True)
    missed = 0
    for name in names or known:
        for row in importlib.import_module(f"rows_{name}").rows():
            print(f"| {' | '.join(cells(row))} |", flush=True)
            missed += not row.holds
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
