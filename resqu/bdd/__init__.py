"""BDD certificates, DDDMP and QBM. Private: import from ``resqu`` itself."""
