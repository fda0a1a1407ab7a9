// What a quotient and a remainder are. No values will do for b = 0.
module divider #(parameter W = 4) (input [W-1:0] a, b, q, r, output ok);
  wire [2*W-1:0] sum = q * b + r;
  assign ok = sum == a && r < b;
endmodule
