"""The proof of one goal, told in order: the rewriting, then the step that closes the goal or branches."""

from collections.abc import Sequence
from itertools import groupby, takewhile
from typing import NamedTuple

from ..kernel.goals import Goal, conditions
from ..kernel.linear import Linear
from ..kernel.polyhedra import Polyhedron, polyhedron
from ..language.printer import show
from ..language.syntax import Condition, Expr, Name, Number
from ..telescoping.trees import plus, product, total
from .closed_forms import series
from .document import Block, Detail, Display, Inline, Section, listed, say
from .formulas import GoalWriter, Sides, as_sides
from .relations import Relation, certified_relations, contour_relation, recurrence_of
from .replay import Step
from .rewriting import kind, rewritten
from .scope import Scope, applied
from .telescoping import bare, combination, summed_over, told
from .text import formula
from .trees import equation

_SHORT = 130  # characters of a formula that the short account still shows
_MOST_PLAIN_CASES = 4


class Case(NamedTuple):
    """``region`` is the part of the domain that the case covers, unless it has a new variable."""

    title: list[Inline]
    region: Polyhedron | None
    steps: list[Step]


def proof(steps: Sequence[Step], shown: Sides, scope: Scope, subject: Expr | None = None) -> list[Block]:
    """Tell the steps that prove a goal, which the reader knows as ``shown``, or as ``subject`` = 0."""
    *opening, last = steps
    hidden = list(takewhile(lambda step: step.rule == "reindex", reversed(opening)))
    start = (hidden[-1] if hidden else last).goal
    relations = _contour_relations(start, last) if last.rule == "induct" else []
    # An equation for the integrand is in the sum's own index, so the reader needs no other.
    opening = opening[: len(opening) - len(hidden)] if relations else opening
    runs = [list(run) for _, run in groupby(opening, kind)]
    blocks: list[Block] = []
    for run, following in zip(runs, [*runs[1:], None]):
        blocks += rewritten(run, scope)
        goal = run[-1].left[0]
        if goal.terms and not (following and kind(following[0]) == "reindex"):
            shown, subject = as_sides(goal), None
            blocks.append(Detail([say("What is left to show is"), Display([shown.equation])]))
    match last.rule:
        case "normalise":
            ending = "Then all terms cancel." if runs else "Written with factorials, the terms cancel."
            return [*blocks, say(ending)]
        case "series":
            return blocks + series(last, shown)
        case "induct":
            return blocks + _induction(last, relations, shown, scope, subject)
        case "split":
            cases = _linear_cases(last.goal, last.entries["cases"], last.branches)
        case _:
            cases = _residue_cases(last)
    return [*blocks, say("Distinguish cases."), *_cases(cases, last.goal, shown, scope)]


def _contour_relations(goal: Goal, induction: Step) -> list[Relation]:
    if induction.branches[0][0].rule == "telescope":
        return []
    found = [contour_relation(goal, term, recurrence_of(induction)) for term in goal.terms if term.depth]
    return [relation for i, relation in enumerate(found) if relation and relation not in found[:i]]


def _induction(step: Step, relations: list[Relation], shown: Sides, scope: Scope, subject: Expr | None) -> list[Block]:
    goal, recurrence, (first, *initial) = step.goal, recurrence_of(step), step.branches
    name, variables = scope.letter("difference", scope.inductions or ""), tuple(goal.integers)
    scope, writer = scope._replace(inductions=scope.inductions + 1), GoalWriter(goal)
    # Steps on a region with an equality have lost a variable, and cannot be read with this goal's names.
    telescopes = list(takewhile(lambda s: s.rule == "telescope" and s.goal.integers == goal.integers, first))
    others, rest = list[Step](), first[len(telescopes) :]
    if not relations:
        relations, others = certified_relations(goal, recurrence, telescopes)
    meaning: list[Inline] = [subject] if subject else ["the left side", " minus the right side" * bool(shown.right)]
    blocks: list[Block] = [say("Let ", applied(name, variables), " be ", *meaning, ".")]
    blocks += told(relations, goal, recurrence, scope) + bare(others, scope)
    region = polyhedron(goal.constraints(step.entries["region"])) or goal.domain
    where = listed(writer.conditions(region), ", ")
    blocks.append(say(*_summing(relations), *([" for ", *where] if where else [])))
    left, remainder = combination(goal, recurrence, name, variables), rest[0].goal
    if not remainder.terms:
        blocks.append(Display([equation(left, Number(0))]))
    else:
        sides = Sides(GoalWriter(remainder).parts(remainder.terms), [])
        symbol, value = (
            applied(scope.letter("remainder", scope.inductions - 1 or ""), variables),
            sides.equation.sides[0],
        )
        if len(formula(value)) <= _SHORT:
            blocks += [Display([equation(left, value)]), say("Call the right side ", symbol, ".")]
        else:
            blocks += [
                Display([equation(left, symbol)]),
                Detail([say("The remainder is"), Display([equation(symbol, value)])]),
            ]
        inside = proof(rest, sides, scope._replace(label=(*scope.label, 0)), symbol)
        blocks.append(Section("part", ["Proof that ", equation(symbol, Number(0))], inside))
    lead, rank = applied(name, variables, recurrence[0].amounts), goal.linear(step.entries["rank"])
    measure = writer.linear(rank.homogeneous if len(rank.direction) == 1 else rank)
    cases = _linear_cases(goal, step.entries["initial"], initial)
    scope_of_step = ["Outside the initial ", "cases" if cases[1:] else "case", " below, the"] if cases else ["The"]
    nonzero = [", and its coefficient is not 0"] * bool(recurrence[0].coefficient.variables)
    blocks.append(say("Use induction on ", measure, "."))
    blocks.append(
        Detail(
            [
                say(
                    *scope_of_step,
                    " recurrence has each point as its term ",
                    lead,
                    *nonzero,
                    "; at its other terms ",
                    measure,
                    " is smaller.",
                )
            ]
        )
    )
    return blocks + _cases(cases, goal, shown, scope)


def _summing(relations: list[Relation]) -> list[Inline]:
    if not relations:
        return ["Shifting the terms and collecting them gives"]
    if variables := list(dict.fromkeys(Name(c.variable) for relation in relations for c in relation.contours)):
        opening: list[Inline] = ["The coefficients are free of ", *listed(variables), ", so summing over "]
        return [*opening, *summed_over(relations), " and integrating gives, with all boundary terms,"]
    return ["Summing over ", *summed_over(relations), " gives, with all boundary terms,"]


def _linear_cases(goal: Goal, texts: list[str], branches: list[list[Step]]) -> list[Case]:
    regions = (goal.domain.meet(*goal.constraints(text)) for text in texts)
    return [
        Case(listed(_necessary(goal, region, conditions(text)), ", ") or ["all points"], region, steps)
        for text, region, steps in zip(texts, regions, branches)
        if region
    ]


def _necessary(goal: Goal, region: Polyhedron, given: Sequence[Condition]) -> list[Condition]:
    """Drop the inequalities that the domain and the equalities imply."""
    equalities: list[Linear] = [c for form in region.equalities for c in (form, -form)]
    known = goal.domain.meet(*equalities) or goal.domain
    return [c for c in given if "==" in show(c) or not known.implies(*goal.constraints(show(c)))] or list(given)


def _residue_cases(step: Step) -> list[Case]:
    writer, entries = GoalWriter(step.goal), step.entries
    multiple = product([Number(entries["modulus"]), Name(entries["quotient"])])
    form = writer.linear(step.goal.linear(entries["form"]))
    return [Case([equation(form, plus(multiple, r))], None, steps) for r, steps in enumerate(step.branches)]


def _common_value(case: Case, goal: Goal, shown: Sides) -> list[Block]:
    """Tell a case that the normal form closes, with the value of the sides if it is short."""
    if case.region:
        left = goal._replace(terms=[term for part in shown.left for term in part.terms]).on(case.region)
        if not left.terms:
            return [say("Both sides are 0." if shown.right else "The terms cancel or vanish.")]
        value = total(part.tree for part in GoalWriter(left).parts(left.terms))
        if len(text := formula(value)) <= _SHORT:
            return [say("Both sides are ", value, ".")] if len(text) < 30 else [say("Both sides are"), Display([value])]
    return [say("The terms cancel.")]


def _cases(cases: list[Case], goal: Goal, shown: Sides, scope: Scope) -> list[Block]:
    plain = [case for case in cases if not case.steps[0].goal.terms]
    merged = plain if len(plain) > _MOST_PLAIN_CASES else []
    titles = [part for case in merged for part in ("; ", *case.title)][1:]
    blocks: list[Block] = [say("In each of the following cases the terms cancel: ", *titles, ".")] if merged else []
    for number, case in enumerate((case for case in cases if not merged or case.steps[0].goal.terms), 1):
        label = (*scope.label, number)
        if own := case.steps[0].goal.terms and as_sides(case.steps[0].goal):
            inside: list[Block] = [Detail([say("We have to show"), Display([own.equation])])]
            inside += proof(case.steps, own, scope._replace(label=label))
        else:
            inside = _common_value(case, goal, shown)
        blocks.append(Section("part", [f"Case {'.'.join(map(str, label))}: ", *case.title], inside))
    return blocks
