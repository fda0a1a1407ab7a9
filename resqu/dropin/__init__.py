"""`resqu-solver`, which stands in for DepQBF, CAQE, QuAbS and QFUN."""
