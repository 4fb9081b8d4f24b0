r"""
Section 6 of Chen and Sun (arXiv:0810.0438): identities on Euler numbers and polynomials.

Run it with ``sage -python examples/section6_euler.py``.

EXAMPLES::

    sage: load("examples/section6_euler.py")
    Wu, Sun and Pan, for numbers: proved
      (Sn + Sm + 1) L = 0
    Wu, Sun and Pan, for polynomials: proved
    Wu, Sun and Pan, weighted: proved
    Sun: proved
    Sun and Pan: proved
      (-(r + s - n + 2)*Sr*Ss + (s + 1)*Sr + (r + 1)*Ss) L = 0
    Its case s = 0: proved
"""

from sage_bernzeil import prove, recurrence


def show(found):
    """Print a recurrence as an operator on the sum L, with its right side."""
    print(f"  ({found.operator}) L ={found.claim.partition('==')[2]}")


wu_sun_pan_euler_numbers = (
    "(-1)^m*sum(binomial(m,k)*E(n+k)/2^(n+k), k, 0, m) == (-1)^n*sum(binomial(n,j)*E(m+j,-1/2), j, 0, n)"
)
print("Wu, Sun and Pan, for numbers:", prove(wu_sun_pan_euler_numbers).status)
show(recurrence("(-1)^m*sum(binomial(m,k)*E(n+k)/2^(n+k), k, 0, m)", ["n", "m"]))

wu_sun_pan_euler = "(-1)^m*sum(binomial(m,k)*E(n+k,x), k, 0, m) == (-1)^n*sum(binomial(n,k)*E(m+k,-x), k, 0, n)"
print("Wu, Sun and Pan, for polynomials:", prove(wu_sun_pan_euler).status)

wu_sun_pan_euler_weighted = (
    "(-1)^m*sum(binomial(m+1,k)*(n+k+1)*E(n+k,x), k, 0, m) + (-1)^n*sum(binomial(n+1,k)*(m+k+1)*E(m+k,-x), k, 0, n)"
    " == (-1)^m*2*(n+m+2)*(x^(n+m+1)-E(n+m+1,x))"
)
print("Wu, Sun and Pan, weighted:", prove(wu_sun_pan_euler_weighted).status)

sun_euler_integrated = (
    "(-1)^k*sum(binomial(k,j)*x^(k-j)*E(l+j+1,y)/(l+j+1), j, 0, k) + "
    "(-1)^l*sum(binomial(l,j)*x^(l-j)*E(k+j+1,z)/(k+j+1), j, 0, l) == (-x)^(k+l+1)/((k+l+1)*binomial(k+l,k))"
)
print("Sun:", prove(sun_euler_integrated, "x+y+z==1").status)

# Bernoulli and Euler polynomials may stand in one product.
sun_pan_mixed = (
    "sum((-1)^k*binomial(r,k)*binomial(s,n-k)*B(k,x)*E(n-k,z), k, 0, n) - "
    "(-1)^n*sum((-1)^k*binomial(r,k)*binomial(t,n-k)*B(k,y)*E(n-k,z), k, 0, n) == "
    "r/2*sum((-1)^l*binomial(s,l)*binomial(t,n-1-l)*E(l,y)*E(n-1-l,x), l, 0, n-1)"
)
print("Sun and Pan:", prove(sun_pan_mixed, "n>=1, x+y+z==1, r+s+t==n-1").status)
show(recurrence("sum((-1)^k*binomial(r,k)*binomial(s,n-k)*B(k,x)*E(n-k,z), k, 0, n)", ["r", "s"]))

sun_pan_mixed_edge = (
    "sum((-1)^(n+k)*binomial(r,k)*binomial(n-1-r,n-k)*B(k,y)*E(n-k,z), k, 0, n) == (-1)^n*binomial(r,n)*B(n,x) - "
    "r/2*binomial(n-1-r,n-1)*E(n-1,x)"
)
print("Its case s = 0:", prove(sun_pan_mixed_edge, "n>=1, x+y+z==1").status)
