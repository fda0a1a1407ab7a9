module direct #(parameter W = 8) (input [W-1:0] a, b, c, output [W-1:0] m);
  wire ab = a < b, bc = b < c, ac = a < c;
  assign m = ab == bc ? b : ab == ac ? c : a;
endmodule
