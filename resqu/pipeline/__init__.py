"""The stages, and the public functions that are made of them."""
