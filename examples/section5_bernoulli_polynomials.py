r"""
Section 5 of Chen and Sun (arXiv:0810.0438): identities on Bernoulli polynomials.

A relation free of z holds for any sequence, so B(j,x) needs no inner sum.

Run it with ``sage -python examples/section5_bernoulli_polynomials.py``.

EXAMPLES::

    sage: load("examples/section5_bernoulli_polynomials.py")
    Sun: proved
      (Sk + Sl + x) L = 0
    Sun, integrated: proved
    Sun, differentiated: proved
    Powers: proved
    Wu, Sun and Pan: proved
    Wu, Sun and Pan, weighted: proved
      (Sn + Sm + 1) L = -(m+n+2)*(-1)^m*B(m+n+1,x)
    Sun and Pan: proved
      (-(r + s - n + 1)*Sr*Ss + (s + 1)*Sr + (r + 1)*Ss) L = 0
      without x+y+z == 1: refuted
"""

from sage_bernzeil import prove, recurrence


def show(found):
    """Print a recurrence as an operator on the sum L, with its right side."""
    print(f"  ({found.operator}) L ={found.claim.partition('==')[2]}")


sun_symmetric = (
    "(-1)^k*sum(binomial(k,j)*x^(k-j)*B(l+j,y), j, 0, k) == (-1)^l*sum(binomial(l,j)*x^(l-j)*B(k+j,z), j, 0, l)"
)
print("Sun:", prove(sun_symmetric, "x+y+z==1").status)
show(recurrence("(-1)^k*sum(binomial(k,j)*x^(k-j)*B(l+j,y), j, 0, k)", ["k", "l"]))

sun_integrated = (
    "(-1)^k*sum(binomial(k,j)*x^(k-j)*B(l+j+1,y)/(l+j+1), j, 0, k) + "
    "(-1)^l*sum(binomial(l,j)*x^(l-j)*B(k+j+1,z)/(k+j+1), j, 0, l) == (-x)^(k+l+1)/((k+l+1)*binomial(k+l,k))"
)
print("Sun, integrated:", prove(sun_integrated, "x+y+z==1").status)

sun_differentiated = (
    "(-1)^k*sum(binomial(k+1,j)*x^(k-j+1)*(l+j+1)*B(l+j,y), j, 0, k) + "
    "(-1)^l*sum(binomial(l+1,j)*x^(l-j+1)*(k+j+1)*B(k+j,z), j, 0, l) == (-1)^k*(k+l+2)*(B(k+l+1,x+y)-B(k+l+1,y))"
)
print("Sun, differentiated:", prove(sun_differentiated, "x+y+z==1").status)

bernoulli_power = "sum(binomial(n,k)*B(k,x), k, 0, n-1) == n*x^(n-1)"
print("Powers:", prove(bernoulli_power).status)

wu_sun_pan = "(-1)^m*sum(binomial(m,i)*B(n+i,x), i, 0, m) == (-1)^n*sum(binomial(n,j)*B(m+j,-x), j, 0, n)"
print("Wu, Sun and Pan:", prove(wu_sun_pan).status)

wu_sun_pan_weighted = (
    "(-1)^m*sum(binomial(m+1,k)*(n+k+1)*B(n+k,x), k, 0, m) + (-1)^n*sum(binomial(n+1,k)*(m+k+1)*B(m+k,-x), k, 0, n)"
    " == (-1)^m*(n+m+1)*(n+m+2)*x^(n+m)"
)
print("Wu, Sun and Pan, weighted:", prove(wu_sun_pan_weighted).status)
show(recurrence("(-1)^m*sum(binomial(m+1,k)*(n+k+1)*B(n+k,x), k, 0, m)", ["n", "m"]))

# Here r, s and t are indeterminates, and the shifts are in two of them.
sun_pan = (
    "r*sum((-1)^k*binomial(s,k)*binomial(t,n-k)*B(n-k,x)*B(k,y), k, 0, n) + "
    "s*sum((-1)^k*binomial(t,k)*binomial(r,n-k)*B(n-k,y)*B(k,z), k, 0, n) + "
    "t*sum((-1)^k*binomial(r,k)*binomial(s,n-k)*B(n-k,z)*B(k,x), k, 0, n) == 0"
)
print("Sun and Pan:", prove(sun_pan, "n>=1, x+y+z==1, r+s+t==n").status)
show(recurrence("r*sum((-1)^k*binomial(s,k)*binomial(n-r-s,n-k)*B(n-k,x)*B(k,y), k, 0, n)", ["r", "s"]))

# The recurrence does not use x+y+z == 1. That enters on t = -1, where its leading coefficient vanishes.
print("  without x+y+z == 1:", prove(sun_pan, "n>=1, r+s+t==n").status)
