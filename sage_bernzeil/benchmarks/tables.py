"""Markdown tables, printed row by row as the figures arrive."""


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
