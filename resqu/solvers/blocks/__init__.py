"""Methods for specifications that see words, cases and parities. Each withdraws where it does not fit."""
