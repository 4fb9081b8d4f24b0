"""Read an indeterminate as an integer, to induct on it; or an integer as an indeterminate, to forget its range."""

from collections.abc import Iterator

from ...kernel.goals import Goal
from ...kernel.identities import Identity
from ...kernel.linear import INDETERMINATES
from ...kernel.polyhedra import polyhedron
from ...kernel.products import Product
from ...kernel.ratio import ONE, variables
from ...kernel.terms import Term
from ..drafts import Draft


def specialisations(identity: Identity, goals: list[Goal]) -> list[dict[str, int]]:
    """Return the choices of indeterminates to specialise: those in binomials beside a sequence, or none."""
    summands = [term.summand for goal in goals for term in goal.terms if term.depth and term.summand.values]
    inside = {v for summand in summands for a, _ in summand.factorials for v in variables(a)}
    inside -= {v for summand in summands for v in summand.rigid_variables}
    bounds = {name: 0 for name, v in zip(identity.indeterminates, INDETERMINATES) if v in inside}
    return [{}, bounds] if bounds else [{}]


def generalise(draft: Draft) -> Iterator[Draft]:
    """Prove the goal for indeterminate values of the integers that stand only in coefficients, bases and arguments."""
    goal, writer = draft.goal, draft.writer
    hard: set[int] = set()
    for term in goal.terms:
        summand = term.summand
        forms = [*(n for _, n in summand.factorials), *summand.powers.values(), *(x.at for x in summand.values)]
        forms += [c for c in term.guard.constraints if not goal.domain.implies(c)]
        hard = hard.union(*(form.variables for form in forms))
    soft = set(goal.integers.values()) - hard
    if not any(soft & term.summand.rigid_variables for term in goal.terms):
        return
    region = polyhedron(c for c in goal.domain.constraints if soft.isdisjoint(c.variables)) or goal.domain
    terms = []
    for term in goal.terms:
        guard = polyhedron(c for c in term.guard.constraints if soft.isdisjoint(c.variables)) or term.guard
        terms.append(writer.term(term._replace(guard=guard), known=region))
    integers = [name for name, v in goal.integers.items() if v in hard]
    indeterminates = [name for v, name in writer.names.items() if v in soft or v in INDETERMINATES]
    statement = {
        "integers": integers,
        "indeterminates": indeterminates,
        "where": writer.conditions(region),
        "terms": terms,
    }
    if name := draft.prover.terms_lemma(statement, (*draft.history, "generalise")):
        yield draft.using(name, Term(0, goal.domain, Product(-ONE)), {x: x for x in integers + indeterminates})
