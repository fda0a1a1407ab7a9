"""The command line of ozziKs, over this library."""
