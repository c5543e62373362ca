"""Gates every one-token mutant of the classic method, and accounts for each that survives.

The status is 0 if every survivor has a reason in harmless.txt, the hunt faults none of them, and no reason is stale.
"""
import argparse
import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NoReturn

from mutants import Mutant, mutants_of

HERE = Path(__file__).resolve().parent
SOLVER = HERE.parents[1] / "solver"
METHOD = SOLVER / "src/classic/classic_method.cpp"
COMPILE = ["g++", "-std=c++20", "-Og", "-w", "-pipe", "-fPIC", "-fvisibility=hidden", "-fno-exceptions",
           "-fno-math-errno", "-Wfatal-errors", f"-I{SOLVER}/src", f"-I{SOLVER}/include"]

SMALL = "benign,near-singular,singular,badly-scaled,overflow-edge,denormal,boundary,growth,interface,huge-norms,mixtures"
# Each is a part of `gate --routine all --no-corpus`, so what fails one fails that. The cheapest comes first.
PARTS = {"first": ["--routine", "all", "--family", SMALL, "--cases", "5000"],
         "bounds": ["--routine", "slatbs,clatps", "--family", "tight-bounds"],
         "long": ["--routine", "slatbs", "--family", "paths", "--cases", "600"],
         "small": ["--routine", "all", "--family", SMALL, "--cases", "25000"]}
WHOLE = ["--routine", "all"]
HUNT = ["--routine", "all", "--size", "1:8", "--cases", "73728"]


def give_up(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(2)


def run(*command: str | Path, source: str | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=source, capture_output=True, text=True, check=False)


def must(*command: str | Path) -> None:
    if (ran := run(*command)).returncode != 0:
        give_up(f"{' '.join(map(str, command))} failed:\n{ran.stdout}{ran.stderr}")


def read_reasons(path: Path) -> dict[str, str]:
    """A paragraph is a reason, and then the mutants that it speaks for, indented."""
    reasons = {}
    for paragraph in path.read_text(encoding="utf-8").split("\n\n"):
        lines = [line for line in paragraph.splitlines() if not line.startswith("#")]
        reason = " ".join(line for line in lines if not line.startswith(" "))
        for name in (line.strip() for line in lines if line.startswith(" ")):
            if not reason:
                give_up(f"{path}: no reason stands above {name}")
            reasons[name] = reason
    return reasons


class Bench:
    """Builds mutants in `work`, where they are kept until the solver's sources change, and judges them."""

    def __init__(self, program: Path, work: Path) -> None:
        self.program = program
        shared = [*sorted(SOLVER.glob("src/common/*")), *sorted(SOLVER.glob("include/*/*")),
                  SOLVER / "src/interface/lapack_call.hpp", HERE / "exports.cpp"]
        self.work = work / digest(" ".join(COMPILE[:-2]) + "".join(path.read_text() for path in shared))
        self.work.mkdir(parents=True, exist_ok=True)
        self.header = self.work / "common.hpp"
        self.header.write_text("".join(line for line in METHOD.open() if line.startswith("#include")))
        must(*COMPILE, "-x", "c++-header", self.header, "-o", f"{self.header}.gch")
        must(*COMPILE, "-c", HERE / "exports.cpp", "-o", self.work / "exports.o")
        if (original := self.build(METHOD.read_text())) is None:
            give_up(f"{METHOD} does not compile")
        self.original = original

    def build(self, source: str) -> Path | None:
        library = self.work / f"{digest(source)}.so"
        refused, unfinished = library.with_suffix(".refused"), library.with_suffix(".part")
        if not library.exists() and not refused.exists():
            ran = run(*COMPILE, "-include", self.header, "-shared", "-Wl,--as-needed", self.work / "exports.o",
                      "-x", "c++", "-", "-o", unfinished, source=source)
            if ran.returncode == 0:
                unfinished.rename(library)
            elif "<stdin>" in ran.stderr and " error: " in ran.stderr:
                refused.write_text(ran.stderr)
            else:
                give_up(f"the compiler failed:\n{ran.stderr}")
        return library if library.exists() else None

    def require_pass(self, options: list[str]) -> None:
        if self.fails_gate(self.original, options):
            give_up(f"the classic method itself fails: trisafe gate --subject {self.original} {' '.join(options)}")

    def fails(self, library: Path, *command: str | Path) -> bool:
        """What a failed hunt found stays beside the library."""
        out = library.with_suffix(f".{command[0]}")
        shutil.rmtree(out, ignore_errors=True)
        ran = run(self.program, *command, "--subject", library, "--jobs", "1", "--timeout", "0.5", "--out", out)
        if ran.returncode not in (0, 1):
            give_up(f"no verdict on {library}:\n{ran.stdout}{ran.stderr}")
        if command[0] == "gate" or ran.returncode == 0:
            shutil.rmtree(out, ignore_errors=True)
        return ran.returncode == 1

    def fails_gate(self, library: Path, options: list[str]) -> bool:
        return self.fails(library, "gate", "--no-corpus", *options, "--no-shrink", "--fail-fast", "--patience", "1")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/mutate", description=__doc__)
    parser.add_argument("program", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("work", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", metavar="TEXT", default="", help="just the mutants whose name holds this")
    parser.add_argument("--whole", choices=["none", "unexplained", "all"], default="unexplained",
                        help="which survivors of the short parts get the whole gate, at minutes each")
    parser.add_argument("--no-hunt", action="store_true")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    options = parser.parse_args()

    reasons = read_reasons(HERE / "harmless.txt")
    everything = list(mutants_of(METHOD.read_text()))
    chosen = [mutant for mutant in everything if options.only in mutant.name]
    if not chosen:
        give_up(f"no mutant's name holds '{options.only}'")
    bench = Bench(options.program, options.work)
    for part in PARTS.values():
        bench.require_pass(part)

    def try_parts(mutant: Mutant) -> tuple[Path | None, str]:
        if (library := bench.build(mutant.source)) is None:
            return None, "does not compile"
        return library, next((f"killed by the part '{name}'" for name, part in PARTS.items()
                              if bench.fails_gate(library, part)), "")

    def settle(mutant: Mutant, library: Path, whole: bool) -> str:
        if whole and bench.fails_gate(library, WHOLE):
            return "killed by the whole gate"
        if not options.no_hunt and bench.fails(library, "hunt", *HUNT):
            print(f"The hunt's cases are in {library.with_suffix('.hunt')}")
            return "WRONG, yet it survives"
        if mutant.name not in reasons:
            return "UNEXPLAINED"
        return "wrong, and out of reach" if reasons[mutant.name].startswith("NOT HARMLESS") else "harmless"

    def gets_whole(mutant: Mutant) -> bool:
        return options.whole == "all" or (options.whole == "unexplained" and mutant.name not in reasons)

    fates: list[str] = []

    def note(mutant: Mutant, fate: str) -> None:
        fates.append(fate if mutant.name not in reasons or not fate.startswith(("killed", "does")) else "STALE REASON")
        print(f"{fates[-1]}: line {mutant.line}: {mutant.name}", flush=True)

    survivors: list[tuple[Mutant, Path]] = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for mutant, (library, fate) in zip(chosen, pool.map(try_parts, chosen)):
            if library is None or fate:
                note(mutant, fate)
            else:
                print(f"survives the short parts: line {mutant.line}: {mutant.name}", flush=True)
                survivors.append((mutant, library))
        if any(gets_whole(mutant) for mutant, _ in survivors):
            bench.require_pass(WHOLE)
        for (mutant, _), fate in zip(survivors, pool.map(lambda one: settle(*one, gets_whole(one[0])), survivors)):
            note(mutant, fate)
    for name in reasons.keys() - {mutant.name for mutant in everything}:
        fates.append("STALE REASON")
        print(f"STALE REASON: no such mutant: {name}")

    print()
    for fate, count in Counter(fates).most_common():
        print(f"{count:5} {fate}")
    return int(any(fate[0].isupper() for fate in fates))


if __name__ == "__main__":
    sys.exit(main())
