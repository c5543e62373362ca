#!/usr/bin/python3
"""Times a SciPy loop of `solve` with and without `trisafe watch`, in alternating runs.

Usage: overhead.py TRISAFE [--order N] [--solves K] [--rounds R]
"""
import argparse
import os
import statistics
import subprocess
import sys
import time
from typing import NamedTuple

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


class Run(NamedTuple):
    loop: float
    whole: float
    processor: float
    headline: str


def run(command: list[str]) -> Run:
    start, before = time.perf_counter(), os.times()
    done = subprocess.run(command, capture_output=True, text=True)
    whole, after = time.perf_counter() - start, os.times()
    if done.returncode != 0:
        sys.exit(f"{command[0]} ended with status {done.returncode}:\n{done.stderr}")
    processor = after.children_user + after.children_system - before.children_user - before.children_system
    return Run(float(done.stdout), whole, processor, done.stderr.strip().partition("\n")[0])


def describe(pairs: list[tuple[Run, Run]], measure: str) -> str:
    percents = [100 * (getattr(watched, measure) / getattr(alone, measure) - 1) for alone, watched in pairs]
    return f"median {statistics.median(percents):+.1f}%, from {min(percents):+.1f}% to {max(percents):+.1f}%"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("trisafe", help="the program")
    parser.add_argument("--order", type=int, default=200)
    parser.add_argument("--solves", type=int, default=10_000, help="in each run")
    parser.add_argument("--rounds", type=int, default=9)
    options = parser.parse_args()
    plain = [sys.executable, "-c", LOOP, str(options.order), str(options.solves)]
    watched = [options.trisafe, "watch", "--", *plain]
    pairs: list[tuple[Run, Run]] = []
    for number in range(options.rounds):
        # Each side goes first in turn, so that a drift in the machine's speed favours neither.
        if number % 2 == 0:
            alone, beside = run(plain), run(watched)
        else:
            beside, alone = run(watched), run(plain)
        pairs.append((alone, beside))
        print(f"alone {alone.loop:.2f} s, watched {beside.loop:.2f} s; {beside.headline}", flush=True)
    print(f"the loop: {describe(pairs, 'loop')}")
    print(f"the whole command: {describe(pairs, 'whole')}")
    print(f"processor time of all processes: {describe(pairs, 'processor')}")


if __name__ == "__main__":
    main()
