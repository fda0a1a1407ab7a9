"""The papers' experiments. Each module has a `main`, which `scripts/experiment NAME` launches."""
