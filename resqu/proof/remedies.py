"""What is known to cause each kind of wrong step, by the word that the core gives for it."""

_OTHER_FORMULA = "Is it a proof of another formula?"
_UNSOUND_OPTIONS = (
    "DepQBF 6 writes such steps unless it is given "
    "--no-qbce-dynamic --no-dynamic-nenofex --no-trivial-falsity --no-trivial-truth."
)
_QUTE_SCHEME = "Qute does this under a dependency scheme; trace without --depscheme."
QUTE_HELPERS = (
    "Qute uses variables of its own under --model-generation off, and for QCIR input; "
    "trace a QDIMACS file without that option."
)

QRP_REMEDIES = {
    "left-merge": "DepQBF does this with --no-lazy-qpup and --long-dist-res; trace with --traditional-qcdcl.",
    "blocked-reduction": "A solver does this under a dependency scheme; give DepQBF --dep-man=simple.",
    "missing-step": _UNSOUND_OPTIONS,
    "bad-cube": f"{_OTHER_FORMULA} If not: {_UNSOUND_OPTIONS}",
    "bad-clause": f"{_OTHER_FORMULA} If not: {_UNSOUND_OPTIONS}",
    "unknown-variable": _OTHER_FORMULA,
}
QUTE_REMEDIES = {
    "left-merge": _QUTE_SCHEME,
    "blocked-reduction": _QUTE_SCHEME,
    "bad-cube": _OTHER_FORMULA,
    "bad-clause": _OTHER_FORMULA,
    "unknown-variable": f"{_OTHER_FORMULA} If not: {QUTE_HELPERS}",
}
NO_EMPTY_STEP = "DepQBF leaves it out under --no-cdcl and --no-sdcl."
