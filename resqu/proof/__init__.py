"""Traces, the Proof and its networkx graph. Private: import from ``resqu`` itself."""
