"""The steps that change a goal without closing it or branching: lemmas, new indices and telescoping."""

from collections.abc import Sequence

from ..kernel.goals import Piece
from ..kernel.linear import INDICES
from ..language.syntax import Compare, Expr, Name, Node
from .document import Block, Detail, Display, Inline, listed, say
from .formulas import GoalWriter
from .relations import UNSHIFTED, certified_relations
from .replay import Step
from .scope import Scope, applied
from .telescoping import bare, summed_over, told
from .trees import function, substituted


def _renaming(piece: Piece, writer: GoalWriter) -> dict[str, Expr]:
    """Return the account's names for the indices of a step, which may have chosen others."""
    return {name: Name(writer.names[k]) for name, k in zip(piece.indices, INDICES)}


def _lemmas(steps: Sequence[Step], scope: Scope) -> list[Block]:
    titles: dict[str, None] = {}
    symbols: dict[Node, None] = {}
    added: list[Node] = []
    for step in steps:
        goal, writer, lemma = step.goal, GoalWriter(step.goal), scope.theorem.lemmas[step.entries["name"]]
        number, position, chain = scope.numbers[lemma.key], step.entries.get("equation", 0), len(lemma.proofs) > 1
        name = scope.letter("Lambda", f"{number}" + f"e{position + 1}" * chain)
        weight = Piece.read(step.entries["weight"], goal.translator.sequences)
        values = (writer.parse(step.entries["instance"][x]) for x in lemma.variables)
        instance = function(name, *(substituted(value, _renaming(weight, writer)) for value in values))
        added += [writer.term(term, instance) for term in weight.terms(goal.translator, goal.context)]
        titles[f"equation {position + 1} of " * chain + f"Lemma {number}"] = None
        symbols[applied(name, lemma.variables)] = None
    meaning = say(
        *("Write ", *listed(symbols), " for ", "its" if len(titles) == 1 else "their"),
        " left minus right side" + "s" * (len(titles) > 1) + ", and for 0 out of range. Add to the left side",
    )
    return [say("Use ", *listed(titles), "."), Detail([meaning, Display(added)] if added else [])]


def _change(step: Step) -> tuple[Inline, ...]:
    goal, writer = step.goal, GoalWriter(step.goal)
    piece = Piece.read(step.entries["term"], goal.translator.sequences)
    names = _renaming(piece, writer)
    if step.rule == "dissect":
        modulus = step.entries["modulus"]
        return (
            "split a sum by the ",
            "parity of " if modulus == 2 else f"residue modulo {modulus} of ",
            names[step.entries["index"]],
        )
    images = {names[k]: substituted(writer.parse(text), names) for k, text in step.entries["map"].items()}
    if set(images) == set(images.values()):
        return ("interchange the order of summation",)
    whole = all(any(t.summand == own.summand for own in goal.terms) for t in piece.terms(goal.translator, goal.context))
    moves = (Compare((k, image), ("->",)) for k, image in images.items() if k != image)
    return "substitute ", *listed(moves, ", "), " in a sum" if whole else " in a part of a sum"


def _changes(steps: Sequence[Step]) -> list[Block]:
    changes = [_change(step) for step in steps]
    if len(set(changes)) > 3:
        return [say("Change the indices of the sums so that like terms meet.")]
    parts: list[Inline] = []
    for change in dict.fromkeys(changes):
        count = changes.count(change)
        parts += [", then " if parts else "Now ", *change, f" ({count} times)" * (count > 1)]
    return [say(*parts, ".")]


def _telescopes(steps: Sequence[Step], scope: Scope) -> list[Block]:
    relations, others = certified_relations(steps[0].goal, UNSHIFTED, steps)
    blocks = told(relations, steps[0].goal, UNSHIFTED, scope)
    return blocks + [say("Sum over ", *summed_over(relations), ".")] * bool(relations) + bare(others, scope)


def kind(step: Step) -> str:
    return "reindex" if step.rule == "dissect" else step.rule


def rewritten(steps: Sequence[Step], scope: Scope) -> list[Block]:
    """Tell a run of steps of one ``kind``."""
    if kind(steps[0]) == "reindex":
        return _changes(steps)
    return _lemmas(steps, scope) if steps[0].rule == "lemma" else _telescopes(steps, scope)
