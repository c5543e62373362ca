"""Gates the tests' wrong libraries and the mutants of the classic method, and counts the cases with a false name.

None of them has a fault of the catalogue, unless true_names.txt says so. The status is 0 if there is no false name,
and every name in that file is still given.
"""
import argparse
import json
import os
import re
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from mutants import mutants_of
from score import HERE, METHOD, SMALL, Bench, give_up, read_reasons, run

TESTS = HERE.parents[1] / "suites/tests"
# For each library of the tests, its routines and the sources that name its faults.
FAKES = {"libfaulty.so": ("clatps", ["faulty_solver", "port_faults", "rescaling_faults"]),
         "libspace_faults.so": ("latps,latrs,latbs", ["space_faults", "edge_faults"]),
         "libcolumns.so": ("dlatrs3", ["columns_faults"])}
SMALL_CASES = ["--family", f"corpus,{SMALL}", "--cases", "6000"]


@dataclass
class Library:
    name: str
    subject: str
    gates: list[list[str]]


def gate_of_test(fault: str, routines: str) -> list[list[str]]:
    """Some faults show in one family alone, which their own test names."""
    tests = "".join((TESTS / name).read_text() for name in ("wrong_solvers.bats", "hidden_faults.bats", "edges.bats"))
    if found := re.search(rf'^@test "{fault}" {{ caught(?:_often)? ([sdcz]lat\w+) (\S+)', tests, re.M):
        return [["--routine", found[1], "--family", found[2]]]
    if found := re.search(rf'^@test "{fault}" .* --family ([\w-]+)', tests, re.M):
        return [["--routine", routines, "--family", found[1], "--cases", "300"]]
    return []


def fakes(folder: Path) -> Iterator[Library]:
    for file, (routines, sources) in FAKES.items():
        text = "".join((TESTS / f"fakes/{source}.cpp").read_text() for source in sources)
        for fault in re.findall(r'FAULT\("([\w-]+)"', text):
            yield Library(fault, f"{folder / file},env=FAULT={fault}",
                          [["--routine", routines, *SMALL_CASES], *gate_of_test(fault, routines)])


def causes_in(program: Path, library: Library) -> Counter[str]:
    """How often each cause is given. A case with two symptoms counts twice."""
    counts: Counter[str] = Counter()
    for options in library.gates:
        with tempfile.TemporaryDirectory() as out:
            ran = run(program, "gate", "--subject", library.subject, *options, "--no-shrink", "--jobs", "1",
                      "--timeout", "0.5", "--patience", "100", "--out", out)
            if not (summary := Path(out, "summary.json")).exists():
                give_up(f"no result on {library.name}:\n{ran.stdout}{ran.stderr}")
            for finding in json.loads(summary.read_text())["subjects"][0]["findings"]:
                counts[finding["cause"]] += finding["count"]
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/check-names", description=__doc__)
    for name in ("program", "fakes", "work"):
        parser.add_argument(name, type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", metavar="PATTERN", default="", help="just the libraries whose name matches this")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    options = parser.parse_args()

    true_names = {name for name in read_reasons(HERE / "true_names.txt")
                  if re.search(options.only, name.split(" in ", 1)[1])}
    bench = Bench(options.program, options.work)
    libraries = [library for library in fakes(options.fakes) if re.search(options.only, library.name)]
    mutants = [mutant for mutant in mutants_of(METHOD.read_text()) if re.search(options.only, mutant.name)]
    totals: Counter[str] = Counter({"with a false name": 0})
    with ThreadPoolExecutor(options.jobs) as pool:
        for mutant, file in zip(mutants, pool.map(lambda mutant: bench.build(mutant.source), mutants)):
            if file is not None:
                libraries.append(Library(mutant.name, str(file), [["--routine", "latps,latrs,latbs", *SMALL_CASES]]))
        if not libraries:
            give_up(f"no library's name matches '{options.only}'")
        unseen = set(true_names)
        for library, counts in zip(libraries, pool.map(lambda one: causes_in(options.program, one), libraries)):
            totals["NEW"] += counts.pop("new", 0)
            for cause, count in counts.items():
                name = f"{cause} in {library.name}"
                unseen.discard(name)
                totals["with a true name" if name in true_names else "with a false name"] += count
                if name not in true_names:
                    print(f"FALSE, {count} times: {name}", flush=True)
    for name in sorted(unseen):
        print(f"LOST: {name}")
    print(f"\nBreaches of {len(libraries)} libraries:")
    for fate, count in totals.items():
        print(f"{count:9} {fate}")
    return int(totals["with a false name"] > 0 or bool(unseen))


if __name__ == "__main__":
    sys.exit(main())
