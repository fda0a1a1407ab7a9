module direct #(parameter W = 8) (input [W-1:0] a, b, output [W-1:0] d);
  assign d = a < b ? b - a : a - b;
endmodule
