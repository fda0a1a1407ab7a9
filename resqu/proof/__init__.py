"""A proof, its trace and its networkx graph."""
