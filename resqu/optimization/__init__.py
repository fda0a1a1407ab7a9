"""Makes a circuit smaller, with the freedom that the formula and the proof give."""
