"""Scaling experiments: a batch over generated formulas, with a plot, a table and a fit."""
