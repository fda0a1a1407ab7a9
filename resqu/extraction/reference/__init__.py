"""The paper's walk, on networkx and py-aiger."""
