"""A strategy in any form, with the evidence that came with it."""
