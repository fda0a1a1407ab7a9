"""The steps around Yosys by which Verilog means what it simulates to. `formats/yosys.py` runs them."""
