r"""
Section 2 of Chen and Sun (arXiv:0810.0438): the facts that later proofs rest on.

The package knows B and E only by their generating functions, so even these are proved.

Run it with ``sage -python examples/section2_background.py``.

EXAMPLES::

    sage: load("examples/section2_background.py")
    B(0), B(1), ...: [1, -1/2, 1/6, 0, -1/30, 0, 1/42]
    E(0), E(1), ...: [1, 0, -1, 0, 5, 0, -61]
    B(3,x): x^3 - 3/2*x^2 + 1/2*x
    proved: sum(binomial(n+1,k)*B(k), k, 0, n) == 0
    proved: B(2*n+1) == 0
    proved: E(2*n+1) == 0
    proved: E(n) == 2^n*E(n,1/2)
    proved: B(n,x) == sum(binomial(n,k)*x^(n-k)*B(k), k, 0, n)
    proved: E(n,x) == sum(binomial(n,k)*(x-1/2)^(n-k)*E(k)/2^k, k, 0, n)
    proved: B(n,1) == (-1)^n*B(n)
    proved: B(n,1-x) == (-1)^n*B(n,x)
    proved: E(n,1-x) == (-1)^n*E(n,x)
    proved: B(n,x+y) == sum(binomial(n,k)*B(k,x)*y^(n-k), k, 0, n)
    proved: E(n,x+y) == sum(binomial(n,k)*E(k,x)*y^(n-k), k, 0, n)
    refuted at {'n': 0} ; it holds for n>=1
"""

from sage_bernzeil import evaluate, prove

print("B(0), B(1), ...:", [evaluate("B(n)", n=n) for n in range(7)])
print("E(0), E(1), ...:", [evaluate("E(n)", n=n) for n in range(7)])
print("B(3,x):", evaluate("B(3,x)"))

for claim, where in [
    ("sum(binomial(n+1,k)*B(k), k, 0, n) == 0", "n>0"),
    ("B(2*n+1) == 0", "n>=1"),
    ("E(2*n+1) == 0", ""),
    ("E(n) == 2^n*E(n,1/2)", ""),
    ("B(n,x) == sum(binomial(n,k)*x^(n-k)*B(k), k, 0, n)", ""),
    ("E(n,x) == sum(binomial(n,k)*(x-1/2)^(n-k)*E(k)/2^k, k, 0, n)", ""),
    ("B(n,1) == (-1)^n*B(n)", ""),
    ("B(n,1-x) == (-1)^n*B(n,x)", ""),
    ("E(n,1-x) == (-1)^n*E(n,x)", ""),
    ("B(n,x+y) == sum(binomial(n,k)*B(k,x)*y^(n-k), k, 0, n)", ""),
    ("E(n,x+y) == sum(binomial(n,k)*E(k,x)*y^(n-k), k, 0, n)", ""),
]:
    print(f"{prove(claim, where).status}: {claim}")

# A range matters: the odd Bernoulli numbers vanish only from the third on.
careless = prove("B(2*n+1) == 0")
print(careless.status, "at", careless.point, "; it holds for", careless.corrections[0].where)
