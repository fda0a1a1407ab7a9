"""Parses a plain command line without argparse, which would cost a sixth of a small run.

It reads the same declarations. Whatever is not plain, every mistake included, it leaves to argparse.
"""

from __future__ import annotations

from types import SimpleNamespace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SWITCHES = ("store_true", "count")


class QuickParser:
    """For required positionals, and options that store, append, count or switch on."""

    def __init__(self) -> None:
        self._positionals: list[dict[str, Any]] = []
        self._options: dict[str, dict[str, Any]] = {}
        self._defaults: dict[str, Any] = {}

    def add_argument_group(self, _title: str) -> QuickParser:
        return self

    def add_argument(self, *names: str, **settings: Any) -> None:
        settings.setdefault("dest", names[-1].lstrip("-").replace("-", "_"))
        unset = False if settings.get("action") == "store_true" else None
        self._defaults[settings["dest"]] = settings.get("default", unset)
        if names[0].startswith("-"):
            self._options.update(dict.fromkeys(names, settings))
        else:
            self._positionals.append(settings)

    def parse(self, words: list[str]) -> SimpleNamespace | None:
        values, rest, positionals = dict(self._defaults), iter(words), iter(self._positionals)
        try:
            for word in rest:
                settings = self._options[word] if _is_option(word) else next(positionals)
                dest, action = settings["dest"], settings.get("action")
                if action in _SWITCHES:
                    values[dest] = action == "store_true" or values[dest] + 1
                    continue
                text = next(rest) if _is_option(word) else word
                value = settings.get("type", str)(text)
                if _is_option(text) or value not in settings.get("choices", [value]):
                    return None
                values[dest] = [*values[dest], value] if action == "append" else value
        except Exception:  # argparse will meet the same mistake, and explain it
            return None
        return None if next(positionals, None) else SimpleNamespace(**values)


def _is_option(word: str) -> bool:
    return word.startswith("-") and word != "-"
