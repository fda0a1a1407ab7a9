"""The table of formats, and for each its reader beside its writer."""
