"""The tables that a notebook shows for a result."""

from collections.abc import Iterable, Mapping
from html import escape

_MOST_ITEMS = 24


def table(title: str, rows: Mapping[str, object]) -> str:
    """HTML. A row may hold a list or values by name, and an empty row is left out."""
    cells = (
        f'<tr><th>{name}</th><td style="text-align: left">{escape(text)}</td></tr>'
        for name, value in rows.items()
        if (text := _text(value))
    )
    return f"<table><caption><b>{escape(title)}</b></caption>{''.join(cells)}</table>"


def _text(value: object) -> str:
    if isinstance(value, Mapping):
        value = [f"{name} = {number}" for name, number in value.items()]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return "" if value is None else str(value)
    items = list(map(str, value))
    more = f" and {len(items) - _MOST_ITEMS} more" if items[_MOST_ITEMS:] else ""
    return ", ".join(items[:_MOST_ITEMS]) + more
