"""Untrusted shortcuts to a verdict. They propose, and `validation` proves or ignores what they say."""
