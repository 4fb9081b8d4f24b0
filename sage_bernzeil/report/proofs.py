"""The proof of one goal, told in order: the rewriting, then the step that closes the goal or branches."""

from collections.abc import Sequence
from itertools import groupby, takewhile

from ..kernel.goals import Goal
from ..kernel.polyhedra import polyhedron
from ..language.syntax import Expr, Name, Node, Number
from .cases import Case, common_value, linear_cases, residue_cases
from .closed_forms import series
from .document import Block, Detail, Display, Inline, Section, listed, say
from .formulas import GoalWriter, Sides, as_sides
from .relations import Relation, certified_relations, contour_relation, measure, recurrence_of
from .replay import Step
from .rewriting import kind, rewritten
from .scope import Scope, applied
from .statements import chained
from .telescoping import bare, combination, summed_over, told
from .text import is_short
from .trees import equation

_MOST_PLAIN_CASES = 4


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
            blocks.append(Detail([say("It remains to show"), Display([shown.equation])]))
    match last.rule:
        case "normalise":
            ending = "Then all terms cancel." if runs else "Once like terms are collected, they all cancel."
            return [*blocks, say(ending)]
        case "series":
            return blocks + series(last, shown)
        case "induct":
            return blocks + _induction(last, relations, shown, scope, subject)
        case "split":
            cases = linear_cases(last.goal, last.entries["cases"], last.branches)
        case _:
            cases = residue_cases(last)
    return [*blocks, say("Distinguish cases."), *_cases("Case", cases, last.goal, shown, scope)]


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
    uncovered = len(goal.terms) > len(relations)
    blocks.append(say(*_summing(relations, chained(writer.conditions(region)), Name(name) if uncovered else None)))
    left = combination(goal, recurrence, name, variables)
    blocks += _remainder(left, rest, variables, scope) if rest[0].goal.terms else [Display([equation(left, Number(0))])]
    rank, cases = writer.linear(measure(step)), linear_cases(goal, step.entries["initial"], initial)
    reach = say(
        *("The recurrence gives ", applied(name, variables, recurrence[0].amounts), " from values with smaller "),
        *(rank, ". It reaches every point", (" outside the initial case" + "s" * (len(cases) > 1)) * bool(cases)),
        ", and there the leading coefficient is not 0." if recurrence[0].coefficient.variables else ".",
    )
    return [
        *blocks,
        say("Use induction on ", rank, "."),
        Detail([reach]),
        *_cases("Initial case", cases, goal, shown, scope),
    ]


def _remainder(left: Expr, steps: list[Step], variables: tuple[str, ...], scope: Scope) -> list[Block]:
    """Tell a recurrence with a right side, and the proof that this is 0."""
    name, goal = scope.letter("remainder", scope.inductions - 1 or ""), steps[0].goal
    symbol, sides = applied(name, variables), Sides(GoalWriter(goal).parts(goal.terms), [])
    definition = equation(symbol, sides.equation.sides[0])
    where: list[Block] = [say("where"), Display([definition])]
    inside = proof(steps, sides, scope._replace(label=(*scope.label, name[0])), symbol)
    return [
        Display([equation(left, symbol)], ","),
        *(where if is_short(definition) else [Detail(where)]),
        Section("part", ["Proof that ", equation(symbol, Number(0))], inside),
        say("So the recurrence is homogeneous."),
    ]


def _summing(relations: list[Relation], region: list[Node], whole: Name | None) -> list[Inline]:
    """Say how the recurrence follows. ``whole`` names the function if it has terms besides those of the relations."""
    variables = listed(dict.fromkeys(Name(c.variable) for relation in relations for c in relation.contours))
    parts: list[Inline] = ["The coefficients are free of ", *variables, ". "] if variables else []
    parts += ["Sum over ", *summed_over(relations), ", with the boundary terms"] if relations else ["Collect terms"]
    parts += [", and integrate"] * bool(variables)
    parts += ["; add the other terms of ", whole] if whole and relations else []
    return [*parts, *([". For ", *listed(region), " this gives"] if region else [". This gives"])]


def _cases(word: str, cases: list[Case], goal: Goal, shown: Sides, scope: Scope) -> list[Block]:
    plain = [case for case in cases if not case.steps[0].goal.terms]
    merged = plain if len(plain) > _MOST_PLAIN_CASES else []
    titles = [part for case in merged for part in ("; ", *case.title)][1:]
    blocks: list[Block] = [say("In each of the following cases the terms cancel: ", *titles, ".")] if merged else []
    for number, case in enumerate((case for case in cases if not merged or case.steps[0].goal.terms), 1):
        label = (*scope.label, number)
        if own := case.steps[0].goal.terms and as_sides(case.steps[0].goal):
            claim: list[Block] = [say("We have to show"), Display([own.equation])]
            inside = claim if is_short(own.equation) else [Detail(claim)]
            inside += proof(case.steps, own, scope._replace(label=label))
        else:
            inside = common_value(case, goal, shown)
        title = f"{word} " if len(cases) == 1 and not scope.label else f"{word} {'.'.join(map(str, label))}: "
        blocks.append(Section("part", [title, *case.title], inside))
    return blocks
