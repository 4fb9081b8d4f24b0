"""A proved claim: its statement, its lemmas with their proofs, and its own proof."""

from ..kernel.goals import Json, Piece
from ..kernel.identities import Identity
from ..language.syntax import Call, Compare, Expr, Name, Neg, Number, Sum, integer, walk
from .document import Block, Detail, Display, Section, formulas_in, listed, say
from .formulas import GoalWriter, Part, Sides, as_sides
from .proofs import proof
from .replay import Theorem, replay, with_lemmas
from .scope import Scope, applied
from .statements import conventions, domain, quantifiers, stated
from .trees import negated, without_zeros
from .typesetting import LETTERS, signed_terms


def _parts(identity: Identity, side: Expr, on_the_right: bool) -> list[Part]:
    found = []
    for negative, term in signed_terms(side) if side != Number(0) else ():
        tree = Neg(term) if negative else term
        (goal,) = identity._replace(equations=[[Piece((), (), negated(tree) if on_the_right else tree)]]).goals()
        found.append(Part(tree, goal.terms))
    return found


def _sides(theorem: Theorem, position: int) -> Sides:
    if theorem.statement is None:
        return as_sides(theorem.proofs[0][0].goal)
    identity, trees = theorem.identity.specialised(theorem.specialised), theorem.statement.equation.sides
    return Sides(_parts(identity, trees[position], False), _parts(identity, trees[position + 1], True))


def _statement(theorem: Theorem, as_written: bool = False) -> list[Block]:
    if theorem.statement:
        claim = theorem.statement.equation
        return stated("we have", domain(theorem.statement), claim if as_written else without_zeros(claim))
    identity = theorem.identity
    generic = (name for name in identity.indeterminates if name in theorem.variables)
    scope = quantifiers([*map(Name, identity.integers)], generic, identity.where)
    return stated("we have", scope, _sides(theorem, 0).equation)


def _preliminaries(theorem: Theorem) -> list[Block]:
    """Say how the goal that the steps prove differs from the statement."""
    identity, goal = theorem.identity, theorem.proofs[0][0].goal
    writer, blocks = GoalWriter(goal), list[Block]()
    solved = [*identity.eliminated, *(n for n in identity.integers if n not in goal.integers)]
    if values := [Compare((Name(name), writer.ratio(goal.translator.scope[name])), ("==",)) for name in solved]:
        blocks.append(say("Substitute ", *listed(values), "."))
    if bounds := [Compare((Name(name), integer(low)), (">=",)) for name, low in theorem.specialised.items()]:
        blocks.append(
            say(
                "Both sides are rational functions of ",
                *listed(map(Name, theorem.specialised)),
                ", so it is enough to treat integers ",
                *listed(bounds),
                ".",
            )
        )
    blank, _ = identity.blank_goal()
    if cuts := [c for c in identity.where if blank.translator.constraints(c, blank.context) is None]:
        blocks.append(say("Take both sides to be 0 unless ", *listed(cuts), "."))
    return blocks


def _proof(scope: Scope, title: str) -> Section:
    theorem = scope.theorem
    blocks = _preliminaries(theorem)
    for position, steps in enumerate(theorem.proofs):
        shown = _sides(theorem, position)
        if len(theorem.proofs) == 1:
            blocks += proof(steps, shown, scope)
        else:
            inside = proof(steps, shown, scope._replace(label=(position + 1,)))
            blocks.append(
                Section(
                    "part", [f"Equation {position + 1}"], [Detail([say("We show"), Display([shown.equation])]), *inside]
                )
            )
    return Section("proof", [title], blocks)


def _names(theorems: list[Theorem]) -> frozenset[str]:
    found = set[str]()
    for theorem in theorems:
        found |= {*theorem.identity.integers, *theorem.identity.indeterminates, *theorem.identity.eliminated}
        for node in (n for pieces in theorem.identity.equations for piece in pieces for n in walk(piece.summand)):
            if isinstance(node, Call | Sum):
                found.add(LETTERS.get(node.name, node.name) if isinstance(node, Call) else node.index)
    return frozenset(found)


def proved(certificate: Json, title: str) -> list[Block]:
    """Return the account of a certificate, which is checked first."""
    *lemmas, theorem = theorems = with_lemmas(replay(certificate))
    numbers, taken = {lemma.key: number for number, lemma in enumerate(lemmas, 1)}, _names(theorems)
    blocks: list[Block] = []
    for number, lemma in enumerate(lemmas, 1):
        scope = Scope(lemma, numbers, taken)
        symbols = listed(applied(scope.lemma_letter(lemma, i), lemma.variables) for i in range(len(lemma.proofs)))
        meaning = " for each side minus the next" if symbols[1:] else " for the left side minus the right"
        own = Detail(
            [say("Write ", *symbols, meaning, " in this range, and for 0 outside it."), _proof(scope, "Proof")]
        )
        blocks.append(Section("statement", [f"Lemma {number}"], [*_statement(lemma), own]))
    blocks.append(_proof(Scope(theorem, numbers, taken), f"Proof of the {title.lower()}" if lemmas else "Proof"))
    claim = _statement(theorem, as_written=True)
    claim += conventions(formulas_in(claim + blocks), (t.identity.sequences for t in theorems))
    return [Detail([Section("statement", [title], claim)]), *blocks]
