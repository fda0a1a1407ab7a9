"""Does a circuit win the game? Private: import from ``resqu`` itself."""
