"""Simplification of clauses, with a way back for the strategies of both players."""
