"""Input as people have it, translated to the claim language. Not trusted."""

from typing import Any


def read_claim(value: Any, sequences: Any = None) -> str:
    return str(value)


def read_expression(value: Any, sequences: Any = None) -> str:
    return str(value)


def read_where(value: Any) -> str:
    if isinstance(value, (list, tuple)):
        return ", ".join(filter(None, map(read_where, value)))
    return "" if value is None else str(value)


def read_variable(value: Any) -> str:
    return str(value)


def read_statement(claim: Any, where: Any = "", sequences: Any = None) -> tuple[str, str]:
    return read_claim(claim, sequences), read_where(where)
