"""Steps 1 and 2 as the paper does them, for a guarded term: telescoping of the contour integrand, free of z."""

from ..kernel.linear import INDICES
from ..kernel.products import product
from ..kernel.ratio import GENERATORS, UNIT, variables
from ..kernel.terms import Term
from .geometry import is_free
from .relations import Shift, Stencil, first_stencil


def _integrand(term: Term) -> Term:
    """Replace each value a(j) by j!/z^j. Each z is a further index, since a relation must be free of those."""
    summand = term.summand
    values = [(value, e) for value, e in summand.values.items() if not is_free(value.at)]
    factorials = [((UNIT, value.at), e) for value, e in values]
    powers = [(GENERATORS[z], value.at * -e) for z, (value, e) in zip(INDICES[term.depth :], values)]
    found = product(summand.coefficient, [*summand.factorials.items(), *factorials], [*summand.powers.items(), *powers])
    return Term(term.depth + len(values), term.guard, found)


def relation(
    term: Term, shifted: tuple[int, ...], shifts: list[Shift], indices: list[int], engine: str
) -> Stencil | None:
    """Return what ``first_stencil`` does; for a single sum over a sequence, ore_algebra gets the integrand."""
    summed = term.depth == 1 and any(not is_free(value.at) for value in term.summand.values)
    if engine == "ore" and summed and not any(INDICES[0] in variables(base) for base in term.summand.powers):
        # ore_algebra can take minutes to find that an ansatz has no solution, which a small nullspace shows at once.
        if first_stencil(term, shifted, shifts, indices, "native") is None:
            return None
        found = first_stencil(_integrand(term), shifted, shifts, [INDICES[0]], engine)
        # The shifts keep each power of z, so a certificate other than 0 has a pole in z and cannot be lifted.
        if found is None or not found.antidifferences:
            return found
    return first_stencil(term, shifted, shifts, indices, engine)
