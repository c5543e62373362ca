"""Lists the default method's branches that a run never took, from the output of `llvm-cov export`.

Usage: unreached_branches.py TARGET FILE. The status is 1 if there are any.
A condition counts once, however many types and directions it is compiled for, and must go both ways.
"""
import json
import re
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

Place = tuple[str, int, int]

# No case can steer the choice of target or workspace, and the checked build's own branches are not the solver's.
COUNTED = re.compile(r"solver/src/(columns|common|frames|general|panel|sweep)/(?!targets\.|default_method\.)")
EXPANSION = 1


def place_of(function: dict[str, Any], file: int, line: int, column: int) -> tuple[Place, ...]:
    """Where a condition stands, after the places at which the macros that hold it are used."""
    here = ((function["filenames"][file], line, column),)
    for region in function["regions"]:
        if region[7] == EXPANSION and region[6] == file:
            return place_of(function, region[5], region[0], region[1]) + here
    return here


def count_ways(functions: list[dict[str, Any]], target: str) -> dict[tuple[Place, ...], list[int]]:
    ways: dict[tuple[Place, ...], list[int]] = defaultdict(lambda: [0, 0])
    for function in functions:
        own_target = re.search(r"\dN_(AVX\d|SSE4|EMU128|NEON)", function["name"])
        if own_target and own_target[1] != target:
            continue
        for line, column, _, _, taken, not_taken, file, *_ in function["branches"]:
            place = place_of(function, file, line, column)
            if COUNTED.search(place[0][0]):
                ways[place][0] += taken
                ways[place][1] += not_taken
    return ways


def main(target: str, export: str) -> int:
    ways = count_ways(json.loads(Path(export).read_text())["data"][0]["functions"], target)
    missed = sorted((place[0], counts) for place, counts in ways.items() if 0 in counts)
    for (file, line, column), (taken, not_taken) in missed:
        how = "never reached" if taken == not_taken else "never false" if taken else "never true"
        text = Path(file).read_text().splitlines()[line - 1][column - 1 :]
        print(f"{file[file.rindex('solver/src/'):]}:{line}:{column}: {how}: {text}")
    print(f"{target}: {len(ways) - len(missed)} of {len(ways)} conditions went both ways")
    return 1 if missed or not ways else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
