"""The summands of the telescoping benchmark."""

from typing import NamedTuple


class Problem(NamedTuple):
    name: str
    term: str
    summed: str = "k"
    variables: tuple[str, ...] = ("n",)
    free_of: tuple[str, ...] = ()
    shifts: tuple[tuple[int, ...], ...] | None = None


def _plain(term: str) -> Problem:
    return Problem(f"`{term}`", term)


WARM_UP = _plain("binomial(n,k)*binomial(n+1,k)")

ZEILBERGER = [
    *(_plain(f"binomial(n,k)^{power}") for power in (2, 3, 4, 5, 6, 7, 8, 10)),
    Problem("Apery", "binomial(n,k)^2*binomial(n+k,k)^2"),
    Problem("Dixon", "(-1)^k*binomial(a+b,a+k)*binomial(a+n,n+k)*binomial(b+n,b+k)"),
    Problem(
        "Saalschutz",
        "factorial(a+k-1)*factorial(b+k-1)*factorial(n-k+c-a-b-1)/(factorial(k)*factorial(n-k)*factorial(c+k-1))",
    ),
    _plain("binomial(n,k)^2*binomial(2*k,n)"),
    Problem("Kaneko's integrand", "binomial(n+1,k)*(n+k+1)*factorial(n+k)/z^(n+k)"),
    _plain("binomial(2*n,k)*binomial(3*n,2*k)*x^k"),
]

_SQUARE = ((0, 0), (0, 1), (1, 0), (1, 1))
_ON_N_M = ("k", ("n", "m"), ("z",), _SQUARE)

Z_FREE = [
    Problem("Gessel", "binomial(m,k)*factorial(n+k)/z^(n+k)", *_ON_N_M),
    Problem("Momiyama", "(-1)^m*binomial(m+1,k)*(n+k+1)*factorial(n+k)/z^(n+k)", *_ON_N_M),
    Problem(
        "Gessel-Viennot",
        "binomial(2*k-2*j,k+1)*binomial(2*n+1,2*j+1)*factorial(2*n-2*j)/((k-j)*z^(2*n-2*j))",
        "j",
        ("n", "k"),
        ("z",),
        ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2)),
    ),
    Problem("Gelfand", "(-1)^(n-1)*binomial(m,k-1)*factorial(n+k)/((n+k)*z^(n+k))", *_ON_N_M),
    Problem(
        "Agoh-Dilcher",
        "binomial(n,j)*factorial(k+j)*factorial(m+n-j)/(u^(k+j)*v^(m+n-j))",
        "j",
        ("n", "m", "k"),
        ("u", "v"),
        ((0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0)),
    ),
    Problem("Sun", "(-1)^k*binomial(k,j)*x^(k-j)*factorial(l+j)/z^(l+j)", "j", ("k", "l"), ("z",), _SQUARE),
    Problem(
        "Sun-Pan",
        "r*(-1)^k*binomial(s,k)*binomial(n-r-s,n-k)*factorial(n-k)*factorial(k)/(u^(n-k)*v^k)",
        "k",
        ("r", "s"),
        ("u", "v"),
        _SQUARE,
    ),
]
