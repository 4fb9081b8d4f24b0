"""Each side condition, with a proof of a false or undefined claim that only this condition stops."""

import pytest

from sage_bernzeil.errors import CertificateError
from sage_bernzeil.kernel.certificate import check

CLOSE = {"rule": "normalise"}
DONE = [CLOSE]
APOSTOL = {"A": {"egf": "z/(q*exp(z)-1)", "parameters": ["q"]}}


def certificate(claim, steps, where="", sequences=None, **proof):
    proof["equations"] = [steps]
    return {"format": 1, "claim": claim, "where": where, "sequences": sequences or {}, "proof": proof}


def lemma(claim, steps=DONE, where="", sequences=None):
    return {"name": "L", **certificate(claim, steps, where, sequences)}


def use(instance, weight="-1", **term):
    return {"rule": "lemma", "name": "L", "instance": instance, "weight": {"summand": weight, **term}}


def over_k(rule, summand, where, **more):
    return {"rule": rule, "term": {"sum": ["k"], "where": where, "summand": summand}, **more}


def induct(recurrence, region, initial, rank="n"):
    parts = [{"shift": {"n": shift}, "coefficient": c} for shift, c in recurrence]
    step = {"rule": "induct", "recurrence": parts, "region": region, "rank": rank, "initial": initial}
    return [step | {"proofs": [DONE] * (1 + len(initial))}]


def series(*exponents, **more):
    return [{"rule": "series", "exponents": list(exponents), **more}]


UP, DOWN = [(1, "1"), (0, "-1")], [(0, "1"), (1, "-1")]
ALL_INTEGERS = {"name": "L", "integers": ["n"], "terms": [{"summand": "1"}], "steps": induct(UP, "", [])}
CIRCULAR = {"name": "L", "terms": [{"summand": "1"}], "steps": [use({}), CLOSE]}
BOTH_KINDS = {"name": "L", "integers": ["n"], "indeterminates": ["n"], "terms": [], "steps": DONE}
BAD = {
    "normal form is not 0": certificate("1 == 0", DONE),
    "have 0 proof": certificate("1 == 0", [{"rule": "split", "cases": [""]}]),
    "only the last step": certificate("delta(n,0) == 1", [{"rule": "split", "cases": ["n==0", "n>0"]}, CLOSE]),
    "no point satisfies": certificate("1 == 0", DONE, "n<0"),
    "do not cover": certificate("delta(n,0) == 0", [{"rule": "split", "cases": ["n>=1"]}, CLOSE]),
    "not a list of linear": certificate("0*B(n) == 0", [{"rule": "split", "cases": ["n!=1"]}, CLOSE]),
    "modulus must be positive": certificate(
        "B(n) == 7", [{"rule": "residues", "form": "n", "modulus": 0, "quotient": "q"}]
    ),
    "cannot name a new": certificate(
        "0*B(n) == 0", [{"rule": "residues", "form": "n", "modulus": 1, "quotient": "n"}, CLOSE]
    ),
    "modulus must be": certificate("1 == 0", [over_k("dissect", "1", "k==0", index="k", modulus=0), CLOSE]),
    "infinitely many": certificate("1 == 0", [over_k("telescope", "-1", "k>=0", index="k"), CLOSE]),
    "not an index": certificate("B(n) == 7", [over_k("telescope", "1", "k==0", index="n"), CLOSE]),
    "denominator k is not shown": certificate("0 == 0", [over_k("telescope", "k/k", "0<=k<=1", index="k"), CLOSE]),
    "not a bijection": certificate("1 == 0", [over_k("reindex", "1", "k==1", map={"k": "2*k"}), CLOSE]),
    "with integer coefficients": certificate("0 == 0", [over_k("reindex", "1", "k==1", map={"k": "k+1/2"}), CLOSE]),
    "no lemma named": certificate("1 == 0", [use({}), CLOSE], lemmas=[CIRCULAR]),
    "two lemmas": certificate("0 == 0", DONE, lemmas=[lemma("0 == 0"), lemma("1 == 1")]),
    "both an integer and": certificate("0 == 0", DONE, lemmas=[BOTH_KINDS]),
    "give each of its variables": certificate("0 == 0", [use({}), CLOSE], lemmas=[lemma("B(n) == B(n)")]),
    "expected a linear form": certificate(
        "1 == 0", [use({"n": "1/2"}, "1"), CLOSE], lemmas=[lemma("floor(n) == floor(n+1/2)")]
    ),
    "the normal form": certificate(
        "delta(n,0) == 0", [use({"n": "n"}), CLOSE], lemmas=[lemma("delta(n,0) == 0", where="n>=1")]
    ),
    "in the generating function of A": certificate(
        "A(0,1) == 0", [use({"q": "1"}), CLOSE], "", APOSTOL, lemmas=[lemma("A(0,q) == 0", sequences=APOSTOL)]
    ),
    "denominator x is not shown": certificate("0 == 0", [use({"x": "0"}), CLOSE], lemmas=[lemma("x/x == 1")]),
    "must be a non-integer": certificate("0 == 0", [over_k("telescope", "gamma_ratio(0,k)", "k==1", index="k"), CLOSE]),
    "only free indeterminates": certificate("delta(n,0) == 0", DONE, specialise={"n": 1}),
    "stencil leaves": certificate("1 == 0", induct([(0, "1"), (-1, "-1")], "n>=0", []), "n>=0"),
    "rank is negative": certificate("1 == 0", [use({"n": "0"}), CLOSE], lemmas=[ALL_INTEGERS]),
    "largest rank": certificate("1 == 0", induct(DOWN, "n>=0", []), "n>=0"),
    "neither initial nor reached": certificate("1 == 0", induct(UP, "n>=0", []), "n>=0"),
    "leading coefficient": certificate("delta(n,5) == 0", induct([(0, "n-5")], "n>=0", [])),
    "moves free integer": certificate("x == 0", induct(UP, "", [], "0")),
    "generating function is not 0": certificate("B(n) == 0", series("n", divisor="factorial(n)")),
    "share a monomial": certificate("n == m", series("n+m"), "n>=0, m>=0"),
    "not bounded below": certificate(
        "0 == 0", DONE, lemmas=[ALL_INTEGERS | {"terms": [{"summand": "1", "where": w} for w in ("n>=0", "n<0")],
                                                 "steps": series("n")}]
    ),
    "has a negative argument": certificate("delta(n,0) == 0", series("n", divisor="factorial(n-1)")),
    "denominator n is not shown": certificate("delta(n,0) == 0", series("n", divisor="1/n")),
    "absent for some values": certificate("delta(m,0) == 1", series("n"), "n>=0"),
    "mixes fixed and summed": certificate("sum(1, k, n, m) == 0", series("n")),
    "denominator of a geometric sum": certificate("sum(m^k, k, 0, j) == 0", series("n"), "n>=0, m>=1"),
    "exponent of a geometric sum": certificate(
        "sum(B(n,m*k), k, 0, j) == 0", series("n", divisor="factorial(n)"), "m>=0"
    ),
    "stays fixed": certificate("B(m) == 1", series("n"), "n>=0"),
}  # fmt: skip


@pytest.mark.parametrize("reason", BAD)
def test_a_bad_step_is_rejected_for_its_own_reason(reason):
    with pytest.raises(CertificateError, match=reason):
        check(BAD[reason])


def test_a_lemma_does_not_speak_about_another_sequence_of_its_name():
    own = lemma("A(n) == 1", series("n"), sequences={"A": {"ogf": "1/(1-z)"}})
    steps = [use({"n": "n"}), CLOSE]
    assert check(certificate("A(n) == 1", steps, "", own["sequences"], lemmas=[own]))
    for other in ({}, {"ogf": "1/(1-2*z)"}):
        with pytest.raises(CertificateError, match="normal form"):
            check(certificate("A(n) == 1", steps, "", {"A": other}, lemmas=[own]))


@pytest.mark.parametrize("claim", ["2^70000 == 0", "(-1)^70000 == 0", "1^70000 == 0", "2^(n+70000) == 0"])
def test_a_large_power_of_a_constant_is_not_zero(claim):
    with pytest.raises(CertificateError, match="normal form"):
        check(certificate(claim, DONE))


@pytest.mark.parametrize(
    "divisor, good, bad",
    [
        ("2^n-1", "n>=1", "n>=0"),
        ("1-2^(1-n)", "n!=1", "n>=0"),
        ("4^n*(4^n-1)", "n>=1", "n>=-1"),
        ("1-a^m", "a>=2, m>=1", "a>=1, m>=1"),
        ("(a^m-1)^2", "a>=2, m>=1", "a>=2"),
        ("3^n-2^m", "n>=1", "n>=0"),
        ("2^n+(-1)^m", "n>=1", "n>=0"),
        ("a^n-2^m", "a>=2, n>=1, m==0", "a>=2, n>=1, m>=1"),
        ("2^n+a", "a>=2", "a>=-4"),
    ],
)
def test_an_exponential_divisor_must_be_shown_not_to_vanish(divisor, good, bad):
    claim = f"({divisor})/({divisor}) == 1"
    assert check(certificate(claim, DONE, good))
    with pytest.raises(CertificateError, match="not shown to be non-zero"):
        check(certificate(claim, DONE, bad))
    with pytest.raises(CertificateError, match="normal form"):
        check(certificate(f"1/({divisor}) == 1", DONE, good))


def test_a_divisor_stays_inside_a_sum_that_binds_its_variable():
    with pytest.raises(CertificateError, match="only a rational function"):
        check(certificate("sum(1/(2^n-1), n, 1, 1) == 1/(2^n-1)", DONE, "n>=1"))
