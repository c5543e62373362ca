"""Serves Python functions to trisafe, by version 1 of the protocol in docs/protocol.md."""
import os
import struct
import sys
from array import array
from typing import Any, Callable, Iterable, Optional

REALS = {"s": "f", "d": "d", "c": "f", "z": "d"}

# From here on, nothing that Python or native code prints or reads can touch the protocol.
REQUESTS, REPLIES = open(os.dup(0), encoding="ascii"), open(os.dup(1), "w", encoding="utf-8")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
sys.stdout = sys.stderr


def decode(kind: str, pieces: Iterable[str]) -> list:
    values: list = []
    for repeats, _, digits in (piece.rpartition("*") for piece in pieces):
        reals = [real for (real,) in struct.iter_unpack(">" + REALS[kind], bytes.fromhex(digits))]
        values += (list(map(complex, reals[::2], reals[1::2])) if kind in "cz" else reals) * int(repeats or 1)
    return values


def encode(kind: str, values: list) -> str:
    reals = array(REALS[kind], [part for z in values for part in (z.real, z.imag)] if kind in "cz" else values)
    return struct.pack(f">{len(reals)}{REALS[kind]}", *reals).hex() or "-"


def serve(routines: dict[str, Callable[..., Optional[int]]], illegal: str, version: str = "") -> None:
    """A routine gets LAPACK's arguments but for INFO, with flat lists for arrays, SCALE included.

    It overwrites its outputs, and returns INFO or nothing. `illegal` is "info", "exception" or "none".
    """
    print("trisafe-subject 1", "routines " + " ".join(routines), "illegal " + illegal, "version " + version,
          "sees matrix_changed", "ready", sep="\n", file=REPLIES, flush=True)
    known: dict[str, tuple[str, str, Any]] = {}  # By name: the request that set it, its type, and its value.
    for line in REQUESTS:
        request, name, *words = line.split()
        if request == "text":
            known[name] = request, "", bytes.fromhex(words[0]).decode("latin-1")
        elif request == "integer":
            known[name] = request, "", int(words[0])
        elif request in ("input", "output", "scratch"):
            known[name] = request, words[0], decode(words[0], words[2:])
        else:
            print(call(name, routines[words[0]], [known[word] for word in words[1:]]), file=REPLIES, flush=True)


def call(number: str, routine: Callable[..., Optional[int]], given: list[tuple[str, str, Any]]) -> str:
    arguments = [list(value) if kind else value for _, kind, value in given]
    try:
        info = routine(*arguments)
    except Exception as error:
        return f"raised {number} {ascii(error)[:500]}".replace("\n", " ")
    outputs = [encode(kind, now) for (request, kind, _), now in zip(given, arguments) if request == "output"]
    changed = any(request == "input" and now != value and encode(kind, now) != encode(kind, value)
                  for (request, kind, value), now in zip(given, arguments))
    return " ".join(["returned", number, str(int(info or 0)), *outputs] + ["matrix_changed"] * changed)
