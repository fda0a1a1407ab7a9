"""The C++ core: only what a profile shows must be native."""

try:
    import resqu._core._native  # noqa: F401
except ModuleNotFoundError:
    raise ImportError(
        "resqu's core is not built here. In the checkout, the folder resqu/ hides the installed package: "
        "start Python as 'python -P', or from another folder"
    ) from None
