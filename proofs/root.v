// r is the square root of a, rounded down.
module root #(parameter W = 4) (input [2*W-1:0] a, input [W-1:0] r, output ok);
  wire [2*W+1:0] low = r * r, high = (r + 1) * (r + 1);
  assign ok = low <= a && a < high;
endmodule
