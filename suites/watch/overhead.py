#!/usr/bin/python3
"""Times a SciPy loop of `solve` with and without `trisafe watch`, in alternating runs.

Usage: overhead.py TRISAFE [--order N] [--solves K] [--rounds R]
"""
import argparse
import statistics
import subprocess
import sys
import time

LOOP = """
import sys, time, numpy, scipy.linalg
n, solves = map(int, sys.argv[1:])
random = numpy.random.default_rng(1)
a, b = random.standard_normal((n, n)), random.standard_normal(n)
start = time.perf_counter()
for _ in range(solves):
    scipy.linalg.solve(a, b)
print(time.perf_counter() - start)
"""


def run(command: list[str]) -> tuple[float, float, str]:
    """The seconds of the loop and of the whole command, and the first line that `watch` printed."""
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True)
    whole = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(f"{command[0]} ended with status {done.returncode}:\n{done.stderr}")
    return float(done.stdout), whole, done.stderr.strip().partition("\n")[0]


def describe(ratios: list[float]) -> str:
    percents = [100 * (ratio - 1) for ratio in ratios]
    return f"median {statistics.median(percents):+.1f}%, from {min(percents):+.1f}% to {max(percents):+.1f}%"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("trisafe", help="the program")
    parser.add_argument("--order", type=int, default=200)
    parser.add_argument("--solves", type=int, default=20_000, help="in each run")
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()
    plain = [sys.executable, "-c", LOOP, str(options.order), str(options.solves)]
    watched = [options.trisafe, "watch", "--", *plain]
    loops: list[float] = []
    wholes: list[float] = []
    for number in range(options.rounds):
        # Each side goes first in turn, so that a drift in the machine's speed favours neither.
        if number % 2 == 0:
            alone, beside = run(plain), run(watched)
        else:
            beside, alone = run(watched), run(plain)
        loops.append(beside[0] / alone[0])
        wholes.append(beside[1] / alone[1])
        print(f"alone {alone[0]:.2f} s, watched {beside[0]:.2f} s; {beside[2]}", flush=True)
    print(f"the loop: {describe(loops)}\nthe whole command: {describe(wholes)}")


if __name__ == "__main__":
    main()
