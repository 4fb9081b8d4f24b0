r"""
Section 8 of Chen and Sun (arXiv:0810.0438): the method for any sequence with a generating function.

Run it with ``sage -python examples/section8_other_sequences.py``.

EXAMPLES::

    sage: load("examples/section8_other_sequences.py")
    G(0), G(1), ...: [0, 1, -1, 0, 1, 0, -3, 0, 17]
    Genocchi numbers: proved
    D(0), D(1), ...: [1, 0, 1, 2, 9, 44, 265]
    Derangements: proved
    For every sequence: Sn - Sm + 1
    The Genocchi identity too: proved
"""

from sage_bernzeil import evaluate, prove, recurrence

print("G(0), G(1), ...:", [evaluate("G(n)", n=n) for n in range(9)])

genocchi = (
    "sum((-1)^k*binomial(n,k)*G(m+k), k, 0, n) == sum((-1)^k*binomial(m,k)*sum((-1)^j*binomial(n+k,j)*G(j), j, 0, "
    "n+k), k, 0, m)"
)
print("Genocchi numbers:", prove(genocchi, "m>=1, n>=1").status)

derangements = {"D": {"egf": "exp(-z)/(1-z)"}}
print("D(0), D(1), ...:", [evaluate("D(n)", n=n, sequences=derangements) for n in range(7)])
print("Derangements:", prove("sum(binomial(n,k)*D(k), k, 0, n) == factorial(n)", sequences=derangements).status)

# A sequence that is declared with nothing is arbitrary. Steps 1 to 3 need no more than that.
arbitrary = {"a": {}}
print("For every sequence:", recurrence("sum(binomial(m,k)*a(n+k), k, 0, m)", ["n", "m"], sequences=arbitrary).operator)
print("The Genocchi identity too:", prove(genocchi.replace("G", "a"), sequences=arbitrary).status)
