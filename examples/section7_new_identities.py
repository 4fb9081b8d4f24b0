r"""
Section 7 of Chen and Sun (arXiv:0810.0438): a recurrence with z in it turns one identity into another.

Run it with ``sage -python examples/section7_new_identities.py``.

EXAMPLES::

    sage: load("examples/section7_new_identities.py")
    Kaneko's integrand is annihilated by
      z^2*Sn^2 - 2*(2*n + 5)*(n + 3)*Sn - (n + 2)*(n + 3)
    From Kaneko's identity:
      proved: sum(binomial(n+3,k)*(n+k+1)*(n+k+2)*(n+k+3)*B(n+k), k, 0, n+3) == 0
    From Gessel's extension of it:
      proved: sum(binomial(n+3,k)*(n+k+1)*(n+k+2)*(n+k+3)*m^(n-k+3)*B(n+k), k, 0, n+3) == -(n+2)*(n+3)*sum((...
    From an identity on Genocchi numbers, which the paper does not treat:
      proved: sum(binomial(n+2,k)*(n+k+1)*(n+k+2)*G(n+k), k, 0, n+2) == 0
    K.-W. Chen: proved
"""

from sage_bernzeil import derive, prove, zeilberger
from sage_bernzeil.telescoping import integrand


def show_derived(claim, where=""):
    for new in derive(claim, "n", where):
        print(f"  {new.status}: {new.claim}")


summand = "binomial(n+1,k)*(n+k+1)*B(n+k)"
print("Kaneko's integrand is annihilated by")
print(" ", zeilberger(str(integrand(summand, ["n", "k"])), "k", "n").operator)

# Under the integral, z^2 turns B(j) into j*(j-1)*B(j-2). The other two terms give Kaneko's sum, which is 0.
print("From Kaneko's identity:")
show_derived(f"sum({summand}, k, 0, n+1) == 0")

print("From Gessel's extension of it:")
show_derived(
    f"sum(m^(n+1-k)*{summand}, k, 0, n+1)/(n+1) == sum(((2*n+1)*k-(n+1)*m)*k^n*(k-m)^(n-1), k, 1, m-1)", "m>=1"
)

print("From an identity on Genocchi numbers, which the paper does not treat:")
show_derived("sum(binomial(n,k)*G(2*n-k), k, 0, n) == 0")

# Kaneko's identity and the one derived from it are the cases s = 1 and s = 3 of this.
chen = "sum(binomial(n+r,k)*binomial(n+r+k,s)*B(n+r+k-s), k, 0, n+r) == 0"
print("K.-W. Chen:", prove(chen, "r>=1, s>=1, s%2==1").status)
