"""The C++ core: only what a profile shows must be native."""
