r"""
Section 3 of Chen and Sun (arXiv:0810.0438): the four steps, one at a time, on Gessel's identity.

Run it with ``sage -python examples/section3_four_steps.py``.

EXAMPLES::

    sage: load("examples/section3_four_steps.py")
    Step 1. Under a contour integral, B(j) becomes j!/z^j:
      C(n,m,k) = binomial(m,k)*factorial(n+k)/z^(n+k)
    Step 2. Shifts of C in n and m telescope in k, with coefficients free of z:
      coefficients: {(0, 0): 1, (0, 1): -1, (1, 0): 1, (1, 1): 0}
      G/C = k/(m - k + 1)
    Step 3. The coefficients pass through the integral, and give a recurrence for each side:
      proved: Sn - Sm + 1 annihilates sum(binomial(m,k)*B(n+k), k, 0, m)
      proved: Sn - Sm + 1 annihilates (-1)^(m+n)*sum(binomial(n,k)*B(m+k), k, 0, n)
    Step 4. The recurrence reaches every point from the line n = 0, where the claim is:
      proved: sum(binomial(m,k)*B(k), k, 0, m) == (-1)^m*B(m)
    All four at once, and the replay of the certificate:
      proved for all integers m >= 0, n >= 0
"""

from sage_bernzeil import check, extended_zeilberger, prove, recurrence
from sage_bernzeil.telescoping import integrand

left = "sum(binomial(m,k)*B(n+k), k, 0, m)"
right = "(-1)^(m+n)*sum(binomial(n,k)*B(m+k), k, 0, n)"

print("Step 1. Under a contour integral, B(j) becomes j!/z^j:")
contour = integrand("binomial(m,k)*B(n+k)", ["n", "m", "k"])
print("  C(n,m,k) =", contour)

print("Step 2. Shifts of C in n and m telescope in k, with coefficients free of z:")
square = [(0, 0), (0, 1), (1, 0), (1, 1)]
[found] = extended_zeilberger(str(contour), "k", ["n", "m"], free_of=contour.variables, shifts=square)
print("  coefficients:", found.coefficients)
print("  G/C =", found.certificate)

print("Step 3. The coefficients pass through the integral, and give a recurrence for each side:")
for side in (left, right):
    relation = recurrence(side, ["n", "m"])
    print(f"  {relation.status}: {relation.operator} annihilates {side}")

print("Step 4. The recurrence reaches every point from the line n = 0, where the claim is:")
initial = prove("sum(binomial(m,k)*B(k), k, 0, m) == (-1)^m*B(m)")
print(f"  {initial.status}: {initial.claim}")

print("All four at once, and the replay of the certificate:")
result = prove(f"{left} == {right}")
print(f"  {result.status} {check(result.certificate).domain()}")
