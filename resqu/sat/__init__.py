"""The one door to python-sat, and the one encoder of gates."""
