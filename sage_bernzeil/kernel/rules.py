"""The inference rules. Each takes a goal and a step, and returns the goals that are left, which imply the first."""

from collections.abc import Callable, Mapping

from .._sage import ZZ, matrix
from ..language.sizes import check_count, counted
from .contexts import Context
from .failures import Rejected
from .goals import Goal, Json, Piece, entry, expression, integer_form
from .identities import Identity
from .linear import INDICES, Linear, Substitution, variable
from .polyhedra import polyhedron, uncovered
from .ratio import ONE
from .series import series
from .terms import Term, multiply
from .vanishing import require_nonzero

Lemmas = Mapping[str, Identity]
Rule = Callable[[Goal, Json, Lemmas], list[Goal]]


def normalise(goal: Goal, step: Json, lemmas: Lemmas) -> list[Goal]:
    """Close a goal. Only if: its normal form has no terms."""
    if goal.terms:
        raise Rejected("the normal form is not 0")
    return []


def _cases(goal: Goal, covers: list[list[Linear]]) -> list[Goal]:
    parts = (goal.domain.meet(*constraints) for constraints in covers)
    return [goal.on(part) if part else goal._replace(terms=[]) for part in parts]


def split(goal: Goal, step: Json, lemmas: Lemmas) -> list[Goal]:
    """Leave the goal on each of ``cases``. Only if: the cases cover the domain."""
    covers = [goal.constraints(case) for case in entry(step, "cases", list)]
    if uncovered(goal.domain, covers):
        raise Rejected("the cases do not cover the domain")
    return _cases(goal, covers)


def _modulus(step: Json) -> int:
    if (modulus := entry(step, "modulus", int)) < 1:
        raise Rejected("the modulus must be positive")
    check_count(modulus)
    return modulus


def residues(goal: Goal, step: Json, lemmas: Lemmas) -> list[Goal]:
    """Leave the goal on ``form`` = ``modulus`` * q + r for each 0 <= r < modulus, with q named by ``quotient``.

    Only if: the modulus is positive, the form takes integer values, and the quotient's name is new.
    """
    form, modulus = goal.linear(entry(step, "form", str)), _modulus(step)
    goal, quotient = goal.with_variable(entry(step, "quotient", str))
    gaps = (form - quotient * modulus - r for r in range(modulus))
    return _cases(goal, [[gap, -gap] for gap in gaps])


def _moved(goal: Goal, piece: Piece, *maps: Substitution) -> list[Goal]:
    terms = piece.terms(goal.translator, goal.context)
    moved = counted(part for term in terms for images in maps for part in term.substituted(images))
    return [goal.plus([*(term.scaled(-ONE) for term in terms), *moved])]


def _index_of(piece: Piece, name: str) -> int:
    if name not in piece.indices:
        raise Rejected(f"{name!r} is not an index of the term")
    return INDICES[piece.indices.index(name)]


def telescope(goal: Goal, step: Json, lemmas: Lemmas) -> list[Goal]:
    """Add the sum of G(k+1) - G(k), where G is ``term``, taken as 0 outside its guard, and k is ``index``.

    Only if: k is one of G's indices, G has finitely many points, and G has a value at each.
    """
    piece = Piece.read(entry(step, "term", dict), goal.translator.sequences)
    k = _index_of(piece, entry(step, "index", str))
    return _moved(goal, piece, {k: variable(k) + 1})


def reindex(goal: Goal, step: Json, lemmas: Lemmas) -> list[Goal]:
    """Subtract ``term``, and add it again with its indices replaced as ``map`` says.

    Only if: the map is affine, has integer coefficients and is a bijection of the indices, and the term has
    finitely many points and a value at each.
    """
    piece = Piece.read(entry(step, "term", dict), goal.translator.sequences)
    inner = goal._replace(translator=piece.enter(goal.translator, goal.context)[0])
    images = {_index_of(piece, name): inner.linear(text) for name, text in entry(step, "map", dict).items()}
    if abs(matrix(ZZ, [[form.coefficient(v) for v in images] for form in images.values()]).determinant()) != 1:
        raise Rejected("the map is not a bijection of the integer points")
    return _moved(goal, piece, images)


def dissect(goal: Goal, step: Json, lemmas: Lemmas) -> list[Goal]:
    """Subtract ``term``, and add it again for each 0 <= r < ``modulus`` with ``index`` k replaced by modulus * k + r.

    Only if: the modulus is positive, and the term has finitely many points and a value at each.
    """
    piece = Piece.read(entry(step, "term", dict), goal.translator.sequences)
    k, modulus = _index_of(piece, entry(step, "index", str)), _modulus(step)
    return _moved(goal, piece, *({k: variable(k) * modulus + r} for r in range(modulus)))


def lemma(goal: Goal, step: Json, lemmas: Lemmas) -> list[Goal]:
    """Add the sum of ``weight`` times left minus right side of the lemma ``name``, with the values in ``instance``.

    Points at which the instance lies outside the lemma's domain contribute nothing. Only if: the lemma is proved
    already; its integer variables get integer values; the weight has finitely many points; and at each, weight and
    instance have a value, with no denominator vanishing, not even one inside a generating function.
    """
    name, given = entry(step, "name", str), entry(step, "instance", dict, {})
    if name not in lemmas:
        raise Rejected(f"no lemma named {name!r} is proved at this point")
    identity, equation = lemmas[name], entry(step, "equation", int, 0)
    if set(given) != {*identity.integers, *identity.indeterminates} or not 0 <= equation < len(identity.equations):
        raise Rejected("the instance must name one of the lemma's equations, and give each of its variables a value")
    weight, added = Piece.read(entry(step, "weight", dict), goal.translator.sequences), []
    translator, inside = weight.enter(goal.translator, goal.context)
    for context in inside:
        values = {x: translator.rational(expression(text, translator.sequences), context) for x, text in given.items()}
        for n in identity.integers:
            integer_form(values[n])
        instance = identity.instance(equation, values, context)
        added += multiply(translator.terms(weight.summand, context), instance, context.depth)
        check_count(len(added))
    return [goal.plus(added)]


def induct(goal: Goal, step: Json, lemmas: Lemmas) -> list[Goal]:
    """Prove E = 0 from the ``recurrence`` c_0(p) E(p + s_0) + ... + c_r(p) E(p + s_r) = 0 for p in ``region``.

    Leave the recurrence on the region, then the goal on each of the ``initial`` cases. Only if: each p + s_i lies
    in the domain; the linear form ``rank`` is >= 0 on the domain and larger at s_0 than at every other shift; and
    each point of the domain outside the initial cases is p + s_0 for a p in the region at which c_0 is not 0.
    """
    base = polyhedron(goal.constraints(entry(step, "region", str)))
    rank, recurrence = goal.linear(entry(step, "rank", str)), entry(step, "recurrence", list)
    if base is None or not recurrence:
        raise Rejected("the region or the recurrence is empty")
    shifts = [_shift(goal, entry(part, "shift", dict)) for part in recurrence]
    coefficients = [goal.rational(entry(part, "coefficient", str), Context(0, base)) for part in recurrence]
    if not all(base.implies(*(c.substitute(shift) for c in goal.domain.constraints)) for shift in shifts):
        raise Rejected("the stencil leaves the domain")
    if not goal.domain.implies(rank):
        raise Rejected("the rank is negative somewhere in the domain")
    if any(rank.substitute(shift).constant >= rank.substitute(shifts[0]).constant for shift in shifts[1:]):
        raise Rejected("the leading shift does not have the largest rank")
    initial = [goal.constraints(case) for case in entry(step, "initial", list)]
    for reached in uncovered(goal.domain, initial):
        sources = reached.substitute(shifts[0]) or reached
        if not sources.implies(*base.constraints):
            raise Rejected("a point is neither initial nor reached from the region")
        require_nonzero(coefficients[0].numerator, sources, "the leading coefficient")
    terms: list[Term] = []
    for shift, coefficient in zip(shifts, coefficients):
        shifted = (part for term in goal.terms for part in term.substituted(shift))
        terms += [part.scaled(coefficient) for term in shifted for part in term.restricted(*base.constraints)]
        check_count(len(terms))
    return [goal._replace(terms=terms).on(base), *_cases(goal, initial)]


def _shift(goal: Goal, table: Json) -> Substitution:
    if not all(name in goal.integers and type(amount) is int for name, amount in table.items()):
        raise Rejected("a shift moves free integer variables by integers")
    return {goal.integers[name]: variable(goal.integers[name]) + amount for name, amount in table.items()}


RULES: Mapping[str, Rule] = {
    rule.__name__: rule for rule in (normalise, split, residues, telescope, reindex, dissect, lemma, induct, series)
}


def apply(goal: Goal, step: Json, lemmas: Lemmas) -> list[Goal]:
    name = entry(step, "rule", str)
    if name not in RULES:
        raise Rejected(f"there is no rule named {name!r}")
    return RULES[name](goal, step, lemmas)
