"""Prove that a part of the goal is 0 summand by summand, as a lemma in which the summation index is free."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..._sage import QQ
from ...kernel.linear import INDETERMINATES, INDICES, Linear, variable
from ...kernel.polyhedra import Polyhedron
from ...kernel.products import Product
from ...kernel.ratio import ONE, Ratio, to_linear
from ...kernel.terms import Term
from ..drafts import Draft
from ..geometry import codimension, is_free, shadow, size
from ..sampling import first_failure, samples
from .alignment import reindexed, rigid_indices


def _signature(term: Term) -> Any:
    return tuple(rigid_indices(term)), frozenset(term.summand.values.items())


def by_lemma(draft: Draft, terms: list[Term], freed: int, region: Polyhedron, common: Product) -> Draft | None:
    """Prove that the terms add up to 0 on a region of the free variables and first indices; subtract them there."""
    writer = draft.writer
    integers = [writer.names[v] for v in (*draft.goal.integers.values(), *INDICES[:freed])]
    indeterminates = [name for v, name in writer.names.items() if v in INDETERMINATES]
    inside = [part for term in terms for part in term.restricted(*region.constraints)]
    statement = {"integers": integers, "indeterminates": indeterminates, "where": writer.conditions(region)}
    statement["terms"] = [writer.term(term, freed, region) for term in inside]  # type: ignore[misc]
    if (name := draft.prover.terms_lemma(statement, (*draft.history, "termwise"))) is None:
        return None
    return draft.using(name, Term(freed, region, common.scaled(-ONE)), {x: x for x in integers + indeterminates})


def _group_lemma(draft: Draft, signature: Any) -> Draft | None:
    goal, (indices, values) = draft.goal, signature
    group = [term for term in goal.terms if _signature(term) == signature]
    if not group:
        return draft
    freed, largest = len(indices), max(group, key=size)
    whole = shadow(largest.guard, largest.indices[freed:])
    order = (*goal.integers.values(), *indices)
    bare = [term._replace(summand=replace(term.summand, values={})) for term in group]
    options = [(bare, Product(values=dict(values)))] if values else []
    options += [(group, Product())] if freed or len(group) < len(goal.terms) else []
    for terms, common in options:
        # The normal form may have moved the ends of one range into terms of their own, so margins are left out.
        for margin in range(4):
            region = whole.meet(*(c - margin for c in whole.inequalities if not freed or not is_free(c)))
            if region and codimension(region) == codimension(whole):
                if first_failure(terms, samples(region, order)) is None:
                    return by_lemma(draft, terms, freed, region, common)
    return None


def _folded(draft: Draft, signature: Any) -> Draft | None:
    """Average a group with its mirror image in the first index, if that exchanges two sequences or two bases."""
    group, k = [term for term in draft.goal.terms if _signature(term) == signature], INDICES[0]
    forms = [value.at for value, _ in signature[1]]
    if not forms:
        bases = (found[0] for term in group for base in term.summand.powers if (found := to_linear(base)))
        forms = [form if form.coefficient(k) < 0 else -form for form in bases if len(form.direction) > 1]
    elif len({(value.declaration, value.arguments) for value, _ in signature[1]}) == len(forms):
        return None
    for form in forms:
        stride = -form.coefficient(k)
        rest = form + variable(k) * stride
        if stride > 0 and is_free(rest) and not any(c % stride for _, c in rest.direction):
            mirror = Linear.of({v: c // stride for v, c in rest.direction}, rest.constant // stride) - variable(k)
            for term in group:
                draft = reindexed(draft, term.scaled(Ratio(QQ(1) / 2)), {k: mirror})
            return draft
    return None


def termwise(draft: Draft) -> Iterator[Draft]:
    goal = draft.goal
    signatures = list(dict.fromkeys(_signature(term) for term in sorted(goal.terms, key=size, reverse=True)))
    if "lemma" in draft.history:
        return
    start = draft
    for signature in signatures:
        if signature[0] != tuple(INDICES[: len(signature[0])]):
            continue
        found = _group_lemma(draft, signature)
        if found is None and signature[0] and (folded := _folded(draft, signature)):
            found = _group_lemma(folded, signature)
        if found is None and draft is start and signature[0]:
            return
        draft = found or draft
        if signature[0] and found:
            break
    if draft is not start:
        yield draft
