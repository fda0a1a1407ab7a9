"""Files, processes and limits. Private: import from ``resqu`` itself."""
