"""What a user says about a netlist, so that it can be read as a formula."""

import os
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from resqu.system.errors import InputError
from resqu.system.input import Path

Selection: TypeAlias = str | Iterable[str]
MEANINGS = ("met", "error")


class _Default(str):
    """A meaning that the user has not given, so that a file's own convention can overrule it."""


_UNSAID = _Default("met")


class Netlist:
    """Verilog, AIGER or BLIF as a formula. Every function that takes a formula's path takes one of these.

    The inputs that are `controlled` are chosen by the existential player, who sees all the others. Or a
    `prefix` such as ``[("e", "k"), ("a", "x")]`` gives the blocks, outermost first, and the inputs that it
    leaves out form a last block of the other kind. Inputs are chosen by name, by bus, by a pattern such as
    ``"y*"``, or by ``"@FILE"``; give several as a list, or as one string with commas.

    The goal is the assertions, and the one output or the one named `output`. That `means` ``"met"`` or
    ``"error"``. Verilog may come in several `files`, and have a `top` module, other values for its
    `parameters`, and macros that it `defines`. With registers it is a game, whose `reset` is an input that
    is 1 in the first cycle, or ``"!NAME"`` for one that is 0 there.
    """

    def __init__(
        self,
        *files: Path,
        controlled: Selection | None = None,
        prefix: Iterable[tuple[str, Selection]] = (),
        output: str | None = None,
        means: str = _UNSAID,
        top: str | None = None,
        parameters: Mapping[str, int] = {},
        defines: Mapping[str, object] = {},
        reset: str | None = None,
    ) -> None:
        self.files = tuple(os.fspath(file) for file in files)
        self.prefix = [(kind, items_of(names)) for kind, names in prefix]
        self.controlled = None if controlled is None else items_of(controlled)
        self.output, self.top, self.parameters, self.reset = output, top, dict(parameters), reset
        self.means, self.is_meaning_given = str(means), not isinstance(means, _Default)
        self.defines = {name: str(text) for name, text in defines.items()}
        if not files:
            raise InputError("a netlist needs a file")
        if self.prefix and controlled is not None:
            raise InputError("give either --controlled, or --exists and --forall")
        if wrong := [kind for kind, _ in self.prefix if kind not in ("e", "a")]:
            raise InputError(f"a quantifier is 'e' or 'a', not {wrong[0]!r}")
        if self.means not in MEANINGS:
            raise InputError(f"the output means 'met' or 'error', not {means!r}")

    @property
    def paths(self) -> list[str]:
        """The files that are read, with lists of names, included files and tables."""
        from resqu.formats.hdl.preprocess import referenced_files

        items = [*(self.controlled or ()), *(item for _, items in self.prefix for item in items)]
        lists = [item[1:] for item in items if item.startswith("@")]
        return [*self.files, *lists, *referenced_files(self.files, self.defines)]

    def __fspath__(self) -> str:
        return self.files[0]

    def __repr__(self) -> str:
        return f"<Netlist: {', '.join(self.files)}>"


def as_input(source: object) -> object:
    """For the check of the outputs: a file that may be Verilog brings the files that it refers to."""
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "path", None)
    is_verilog = path is not None and os.path.splitext(path)[1].lower() in (".v", ".sv", ".vh", ".svh")
    return Netlist(path) if path and is_verilog and not isinstance(source, Netlist) else source


def items_of(names: Selection) -> list[str]:
    if not isinstance(names, str):
        return list(map(str, names))
    return (
        [names]
        if names.startswith("@") and os.path.exists(names[1:])
        else [item.strip() for item in names.split(",")]
    )
