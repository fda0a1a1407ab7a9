"""One file per command. Private: import from ``resqu`` itself."""
