// x times 3 is y, modulo 2 to the W (controlled: x).
module third #(parameter W = 8) (input [W-1:0] y, x, output ok);
  wire [W-1:0] triple = x * 2'd3;
  assign ok = triple == y;
endmodule
