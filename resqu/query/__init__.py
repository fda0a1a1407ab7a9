"""The expression language and play. Private: import from ``resqu`` itself."""
