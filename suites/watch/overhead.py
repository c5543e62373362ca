#!/usr/bin/python3
"""Times a SciPy loop of `solve` with and without `trisafe watch`.

Both programs run at once and take short turns, so that the machine's changes of speed fall on both alike.
"""
import argparse
import os
import statistics
import subprocess
import sys

TURN = 20
LOOP = f"""
import sys, time, numpy, scipy.linalg
n = int(sys.argv[1])
random = numpy.random.default_rng(1)
a, b = random.standard_normal((n, n)), random.standard_normal(n)
for cue in sys.stdin:
    start = time.perf_counter()
    for _ in range({TURN}):
        scipy.linalg.solve(a, b)
    print(time.perf_counter() - start, flush=True)
"""


class Side:
    def __init__(self, command: list[str]) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True, bufsize=1)
        self.turns: list[float] = []

    def take_turn(self) -> None:
        self.process.stdin.write("\n")
        seconds = self.process.stdout.readline()
        if not seconds:
            sys.exit(self.process.stderr.read())
        self.turns.append(float(seconds))

    def finish(self) -> tuple[float, str]:
        """The processor time of all its processes from start to end, and what it printed to standard error."""
        self.process.stdin.close()
        text = self.process.stderr.read()
        _, status, usage = os.wait4(self.process.pid, 0)
        if status != 0:
            sys.exit(text)
        return usage.ru_utime + usage.ru_stime, text


def compare(what: str, alone: float, watched: float) -> None:
    print(f"{what}: {alone:.4g} s alone, {watched:.4g} s watched, {100 * (watched / alone - 1):+.1f}%")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trisafe", help="the program")
    parser.add_argument("--order", type=int, default=200)
    parser.add_argument("--solves", type=int, default=20_000, help="on each side")
    options = parser.parse_args()
    command = [sys.executable, "-c", LOOP, str(options.order)]
    alone, watched = Side(command), Side([options.trisafe, "watch", "--", *command])
    for _ in range(max(1, options.solves // TURN)):
        alone.take_turn()
        watched.take_turn()
    (processor_alone, _), (processor_watched, text) = alone.finish(), watched.finish()
    print(text.strip().partition("\n")[0])
    compare("the loop", sum(alone.turns), sum(watched.turns))
    compare("its median turn", statistics.median(alone.turns), statistics.median(watched.turns))
    compare("processor time, with start-up, oracle and report", processor_alone, processor_watched)


if __name__ == "__main__":
    main()
