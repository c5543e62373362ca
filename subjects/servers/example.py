"""A port in Python, served to trisafe:

    trisafe gate --subject 'exec:python3 example.py' --routine dlatrs
"""
from trisafe_subject import serve


def solve_triangular(rows: list[list[float]], b: list[float], upper: bool, transpose: bool,
                     unit: bool) -> tuple[list[float], float, list[float]]:
    """Stands for your port, and gives x, s and the column norms. It never scales, so its gate is red."""
    n, x = len(b), list(b)
    norms = [sum(abs(rows[i][j]) for i in (range(j) if upper else range(j + 1, n))) for j in range(n)]
    m = list(zip(*rows)) if transpose else rows
    order = range(n)[::-1] if upper != transpose else range(n)
    for k, i in enumerate(order):
        pivot = 1.0 if unit else m[i][i]
        x[i] = (x[i] - sum(m[i][j] * x[j] for j in order[:k])) / pivot if pivot else float("nan")
    return x, 1.0, norms


# The part to write: from LAPACK's arguments to yours.
def dlatrs(uplo: str, trans: str, diag: str, normin: str, n: int, a: list[float], lda: int, x: list[float],
           scale: list[float], cnorm: list[float]) -> None:
    rows = [a[i::lda] for i in range(n)]
    x[:], scale[0], norms = solve_triangular(rows, x, uplo in "Uu", trans not in "Nn", diag in "Uu")
    if normin in "Nn":
        cnorm[:] = norms


serve({"dlatrs": dlatrs}, illegal="none", version="example 1.0")
