"""Calls all twelve routines through dlsym, with every option, in each LIBRARY:SYMBOL:BITS that is named.

The entries that a routine must not read are NaNs, so a recorder that copies the wrong ones is found out.
"""
import _ctypes
import ctypes
import itertools
import sys

N, KD, LD = 5, 2, 7


def matrix(storage, upper, unit, parts):
    def entry(i, j):
        if not 0 <= i < N or (i > j if upper else i < j) or (unit and i == j):
            return [float("nan")] * parts
        return [3.1 + i if i == j else 0.1 * (i - 2 * j) + 0.05, 0.3][:parts]

    rows = {
        "ps": lambda j: range(j + 1) if upper else range(j, N),
        "rs": lambda j: range(LD),
        "bs": lambda j: [*(range(j - KD, j + 1) if upper else range(j, j + KD + 1)), *[-1] * (LD - KD - 1)],
    }[storage]
    return [part for j in range(N) for i in rows(j) for part in entry(i, j)]


for argument in sys.argv[1:]:
    path, symbol, bits = argument.split(":")
    library = ctypes.CDLL(path)
    integer = ctypes.c_int64 if bits == "64" else ctypes.c_int32
    for kind, storage, *options in itertools.product("sdcz", ("ps", "rs", "bs"), "UL", "NTC", "NU"):
        real = ctypes.c_float if kind in "sc" else ctypes.c_double
        parts = 2 if kind in "cz" else 1
        values = matrix(storage, options[0] == "U", options[2] == "U", parts)
        a = (real * len(values))(*values)
        n, kd, ld = (ctypes.byref(integer(value)) for value in (N, KD, LD))
        norms = (real * N)()
        for normin in "NY":
            x, scale, info = (real * (N * parts))(*range(1, N * parts + 1)), real(-1), (integer * 2)(-1, -1)
            library[symbol.format(f"{kind}lat{storage}")](
                *(letter.encode() for letter in (*options, normin)),
                *{"ps": (n, a), "rs": (n, a, ld), "bs": (n, kd, a, ld)}[storage],
                x, ctypes.byref(scale), norms, info, *[ctypes.c_size_t(1)] * 4)
            assert (list(info), scale.value) == ([0, -1], 1)
    _ctypes.dlclose(library._handle)
