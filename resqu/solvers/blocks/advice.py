"""What to tell a user whose time runs out on a specification."""

from collections.abc import Sequence

from resqu.formula.formula import Formula

_MOST_SHOWN = 6


def advice_on(specification: Formula, obstacle: str = "") -> str:
    prefix = specification.prefix
    size = f"{len(prefix.existentials):,} output bits of {len(prefix.universals):,} input bits"
    narrower = "a narrower width (--parameter)" if specification.names.in_words else "a smaller instance"
    return (
        f"{obstacle or f'No method found functions for the {size}'}. Try {narrower}, a longer --timeout, "
        "or a specification that states some outputs by equations or by cases"
    )


def advice_on_open(specification: Formula, outputs: Sequence[int]) -> str:
    """The first of the `outputs` is being learned."""
    names = specification.names.shown()
    words = list(dict.fromkeys(names.label(variable).partition("[")[0] for variable in outputs[:1000]))
    listing = ", ".join(words[:_MOST_SHOWN]) + (" ..." if words[_MOST_SHOWN:] else "")
    hard, left = names.spelled(outputs[0]), f"{len(outputs):,} bits of {listing} were still open"
    return advice_on(specification, f"The output {hard} was hard to find, and {left}")
