"""`python -m resqu` is the `resqu` command."""

import sys

from resqu.cli._main import main

sys.exit(main())
