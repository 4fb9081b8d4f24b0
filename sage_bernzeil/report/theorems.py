"""A proved claim with its lemmas."""

from ..kernel.goals import Json
from .document import Block, Detail, Section, say
from .replay import all_steps, replay
from .statements import domain, stated


def proved(certificate: Json, title: str) -> list[Block]:
    theorem = replay(certificate)
    assert theorem.statement
    rules = ", ".join(step.rule for step in all_steps(theorem.proofs))
    claim = stated("We have", domain(theorem.statement), theorem.statement.equation)
    return [
        Detail([Section("statement", [title], claim)]),
        Section("proof", ["Proof"], [say(f"By the rules {rules}.")]),
    ]
