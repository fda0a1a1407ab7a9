"""The two extraction engines. Private: import from ``resqu`` itself."""
