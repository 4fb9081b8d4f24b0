"""The step that compares generating functions, with their closed forms where these are short."""

from typing import Any

from .._sage import QQ
from ..errors import LimitError
from ..kernel.failures import Rejected
from ..kernel.field import Field
from ..kernel.goals import Goal, expression
from ..kernel.linear import FORMAL, ROOT_OF_UNITY, Linear
from ..kernel.polyhedra import polyhedron
from ..kernel.products import product
from ..kernel.ratio import GENERATORS, ZERO, Polynomial, Ratio, add_ratios, variables
from ..kernel.series import _generating_function
from ..kernel.terms import Term, normal_form
from ..language.syntax import Compare, Expr, Name, Neg, Number, Pow
from ..search.writing import fresh_names
from ..telescoping.trees import total
from .document import Block, Detail, Display, Inline, listed, say
from .formulas import GoalWriter, Sides
from .replay import Step
from .summands import Factors, fraction
from .trees import equation, function

_MOST_PARTS, _MOST_MONOMIALS = 12, 90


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


def _closed_forms(step: Step, shown: Sides, writer: FieldWriter) -> Compare | None:
    """Return the equation with each term replaced by its generating function, once that is checked."""
    goal, field = step.goal, writer.field
    exponents = [goal.linear(text) for text in step.entries["exponents"]]
    summed = sorted(set().union(*(e.variables for e in exponents)))
    monomial = product(powers=[(GENERATORS[u], e) for u, e in zip(field.formal, exponents)])
    divisor = expression(step.entries.get("divisor", "1"), goal.translator.sequences)
    fixed = polyhedron(c for c in goal.domain.constraints if c.variables.isdisjoint(summed)) or goal.domain

    def closed(terms: list[Term]) -> Ratio:
        scaled = normal_form(goal.translator.divide(terms, divisor, goal.context))
        weighted = (term._replace(summand=term.summand * monomial) for term in scaled)
        return field.tidy(add_ratios(x for t in weighted for x in _generating_function(t, summed, fixed, field)))

    room, sides = _MOST_MONOMIALS, list[list[Ratio]]()
    try:
        for side in shown:
            sides.append([])
            for part in side:
                sides[-1].append(found := closed(part.terms))
                if (room := room - len(found.numerator.coefficients())) < 0:
                    return None
    except (Rejected, LimitError):
        # A term of the claim as written may lack a closed form that the terms have together.
        return None
    left, right = sides
    if not field.is_zero(left + right):
        return None
    return equation(total(writer.element(x) for x in left if x), total(writer.element(-x) for x in right if x))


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
        say("Compare generating functions: multiply by ", weight, " and sum over ", *listed(summed), ".")
    ]
    closed = _closed_forms(step, shown, writer) if len(shown.left + shown.right) <= _MOST_PARTS else None
    if closed is None:
        return [*blocks, Detail([say("Each term then sums in closed form, and the closed forms cancel.")])]
    root: list[Inline] = []
    if writer.field.roots > 2:
        root = [
            " With ",
            Name(writer.names[ROOT_OF_UNITY]),
            f" a primitive root of unity of order {writer.field.roots},",
        ]
    if closed.sides[0] == closed.sides[1]:
        return [*blocks, Detail([say(*root, " both" if root else "Both", " sides give"), Display([closed.sides[0]])])]
    opening = say(*root, " term" if root else "Term", " by term, this gives the elementary identity")
    return [*blocks, Detail([opening, Display([closed])])]
