"""The strategy as an AIG, and its file formats. Private: import from ``resqu`` itself."""
