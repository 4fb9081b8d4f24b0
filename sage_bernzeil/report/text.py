"""The short account, for a terminal. Formulas are in the claim language and are never broken, so they can be copied."""

from collections.abc import Iterable
from textwrap import wrap

from ..language.printer import show
from ..language.syntax import Add, Call, Div, Mul, Name, Neg, Node
from .document import Block, Code, Display, Inline, Paragraph, Section, flattened
from .trees import MARK, mapped

_WIDTH = 100
_UNBROKEN = "\N{NO-BREAK SPACE}"


def _plain(node: Node) -> Node:
    match node:
        case Call("@if", conditions):
            return Name(f"[{', '.join(map(show, conditions))}]")
        case Call(name, ()):
            return Name(name)
        case Add((Neg(Mul() | Div() as first), *rest)):
            return Add((Name("-" + show(first)), *rest))
    return node


def formula(node: Node) -> str:
    return show(mapped(node, _plain)).replace(MARK, "")


def inline(parts: Iterable[Inline], space: str = " ") -> str:
    return "".join(part if isinstance(part, str) else formula(part).replace(" ", space) for part in parts)


def outline(blocks: Iterable[Block], indent: str = "") -> list[str]:
    """Return the lines of the blocks, without their details."""
    found = []
    for block in flattened(blocks, details=False):
        match block:
            case Paragraph(parts):
                text = inline(parts, _UNBROKEN)
                rows = wrap(text, max(_WIDTH - len(indent), 40), break_long_words=False, break_on_hyphens=False)
                found += [indent + row.replace(_UNBROKEN, " ") for row in rows]
            case Display(formulas):
                found += [f"{indent}    {formula(node)}" for node in formulas]
            case Code(text):
                found.append(f"{indent}    {text}")
            case Section(kind, title, inner):
                deeper = indent + "  " * (kind != "proof")
                first, *rest = outline([Paragraph([*title, "."]), *inner], deeper)
                found += [""] * (kind != "part") + [indent + first.lstrip(), *rest]
    return found
