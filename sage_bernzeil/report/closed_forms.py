"""The step that compares generating functions, with their closed forms where these are short."""

from collections.abc import Iterable
from typing import Any

from .._sage import QQ
from ..errors import LimitError
from ..kernel.failures import Rejected
from ..kernel.field import Field
from ..kernel.goals import Goal, expression
from ..kernel.linear import FORMAL, ROOT_OF_UNITY, Linear
from ..kernel.polyhedra import polyhedron
from ..kernel.products import product
from ..kernel.ratio import GENERATORS, ZERO, Polynomial, Ratio, add_ratios, factor, variables
from ..kernel.series import _generating_function
from ..kernel.terms import Term, normal_form
from ..language.syntax import Expr, Name, Neg, Number, Pow, walk
from ..search.writing import fresh_names
from ..telescoping.trees import total
from .document import Block, Detail, Display, formulas_in, listed, say
from .formulas import GoalWriter, Sides
from .replay import Step
from .summands import Factors, fraction
from .trees import equation, function

_MOST_PIECES, _MOST_MONOMIALS = 24, 26
_GENERATORS = {"exp": "exponentials", "log": "logarithms", "power": "powers"}


class FieldWriter(GoalWriter):
    """Write elements of the field of a series, with the exponentials of a monomial joined into one."""

    def __init__(self, goal: Goal, count: int, roots: int, scale: int) -> None:
        super().__init__(goal)
        self.field = Field(count, roots, scale)
        taken = [*goal.translator.scope, *goal.translator.sequences.declared]
        self.names |= dict(zip(self.field.formal, fresh_names(taken, "uvwt")))
        self.names[ROOT_OF_UNITY] = next(
            name for name in ("zeta", "omega", *(f"zeta_{i}" for i in FORMAL)) if name not in taken
        )

    def _monomial(self, constant: Any, exponents: dict[int, int], others: Factors) -> Expr:
        factors: Factors = []
        exponent = ZERO
        for v, e in exponents.items():
            kind, argument, free = self.field.meanings.get(v, ("name", ZERO, 0))
            if kind == "exp":
                exponent += argument * Ratio(QQ(e) / self.field.scale)
            elif kind == "power":
                factors.append((Pow(self.element(argument), self.linear(Linear(((free, abs(e)),)))), e // abs(e)))
            else:
                factors.append((function("log", self.element(argument)) if kind == "log" else Name(self.names[v]), e))
        return fraction(
            constant, factors + ([(function("exp", self.element(exponent)), 1)] if exponent else []) + others
        )

    def _expanded(self, p: Polynomial) -> Expr:
        terms = [
            self._monomial(c, {v: int(exponents[v]) for v in exponents.nonzero_positions()}, [])
            for exponents, c in zip(p.exponents(), p.coefficients())
        ]
        first = next((i for i, term in enumerate(terms) if not isinstance(term, Neg)), 0)
        return total([terms.pop(first), *terms])

    def element(self, value: Ratio) -> Expr:
        if not value:
            return Number(0)
        constant, factors = value.factored()
        single = {max(variables(f)): e for f, e in factors.items() if f.is_monomial()}
        return self._monomial(
            constant, single, [(self._expanded(f), e) for f, e in factors.items() if not f.is_monomial()]
        )


def _pieces(step: Step, terms: list[Term], field: Field) -> list[Ratio]:
    """Return closed forms that add up to the generating function of some terms."""
    goal = step.goal
    exponents = [goal.linear(text) for text in step.entries["exponents"]]
    summed = sorted(set().union(*(e.variables for e in exponents)))
    monomial = product(powers=[(GENERATORS[u], e) for u, e in zip(field.formal, exponents)])
    divisor = expression(step.entries.get("divisor", "1"), goal.translator.sequences)
    fixed = polyhedron(c for c in goal.domain.constraints if c.variables.isdisjoint(summed)) or goal.domain
    scaled = normal_form(goal.translator.divide(terms, divisor, goal.context))
    weighted = (term._replace(summand=term.summand * monomial) for term in scaled)
    return [field.tidy(x) for term in weighted for x in _generating_function(term, summed, fixed, field)]


def _length(values: Iterable[Ratio]) -> int:
    """Count the monomials in print. A long numerator is not factored for this."""
    tops = [x.numerator for x in values if x]
    if sum(len(p.coefficients()) for p in tops) > 10 * _MOST_MONOMIALS:
        return 10 * _MOST_MONOMIALS
    return sum(1 + sum(len(f.coefficients()) - 1 for f in factor(p)[1]) for p in tops)


def _closed_forms(step: Step, shown: Sides, writer: FieldWriter) -> list[Block] | None:
    """Show the equation with each term replaced by its generating function, if that is short and is checked."""
    field = writer.field
    try:
        pieces = [[_pieces(step, part.terms, field) for part in side] for side in shown]
    except (Rejected, LimitError):
        # The terms as printed may lack closed forms that those of the normal form have.
        return None
    flat = [x for side in pieces for part in side for x in part]
    if len(flat) > _MOST_PIECES or not field.is_zero(flat):
        return None
    left, right = ([field.tidy(add_ratios(part)) for part in side] for side in pieces)
    right, opening = [-x for x in right], "Term by term, this gives the elementary identity"
    if len(left) == 2 and not right and _length(left[:1]) <= _MOST_MONOMIALS and left[0]:
        return [
            say("The first term gives"),
            Display([writer.element(left[0])], ","),
            say("and the second its negative."),
        ]
    if len(left) == 1 and left == right and left[0]:
        short = _length(left) <= _MOST_MONOMIALS
        return [say("Both sides give"), Display([writer.element(left[0])])] if short else None
    if not any(left + right):
        left, right, opening = flat, [], "This gives"
    if not any(left + right) or _length(left + right) > _MOST_MONOMIALS:
        return None
    return [say(opening), Display([equation(*(total(writer.element(x) for x in side if x) for side in (left, right)))])]


def _in_general(writer: FieldWriter) -> list[Block]:
    kinds = {kind for kind, _, _ in writer.field.meanings.values()} or {"exp"}
    words = [word for kind, word in _GENERATORS.items() if kind in kinds]
    variables = [Name(writer.names[u]) for u in writer.field.formal]
    return [say("Each term sums to a rational function of ", *listed([*variables, *words]), ", and these add up to 0.")]


def series(step: Step, shown: Sides) -> list[Block]:
    goal, entries = step.goal, step.entries
    exponents = [goal.linear(text) for text in entries["exponents"]]
    writer = FieldWriter(goal, len(exponents), entries.get("roots", 1), entries.get("scale", 1))
    monomial = product(powers=[(GENERATORS[u], e) for u, e in zip(writer.field.formal, exponents)])
    divisor = writer.parse(entries.get("divisor", "1"))
    inverses = goal.translator.divide([Term(0, goal.domain, monomial)], divisor, goal.context)
    powers = [(Pow(Name(writer.names[u]), writer.linear(e)), 1) for u, e in zip(writer.field.formal, exponents)]
    weight = fraction(QQ(1), [*powers, *[(divisor, -1)] * (divisor != Number(1))])
    if len(inverses) == 1 and not inverses[0].depth:
        weight = writer.summand(inverses[0].summand, goal.domain)
    summed = [Name(writer.names[v]) for v in sorted(set().union(*(e.variables for e in exponents)))]
    blocks: list[Block] = [
        say("Compare generating functions: multiply by ", weight, " and sum over ", *listed(summed), " in this range.")
    ]
    if (closed := _closed_forms(step, shown, writer)) is None:
        return [*blocks, Detail(_in_general(writer))]
    root = Name(writer.names[ROOT_OF_UNITY])
    if any(root in walk(tree) for tree in formulas_in(closed)):
        closed.append(say("Here ", root, f" is a primitive root of unity of order {writer.field.roots}."))
    return [*blocks, Detail(closed)]
