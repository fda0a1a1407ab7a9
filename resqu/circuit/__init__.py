"""A strategy as an and-inverter graph."""
