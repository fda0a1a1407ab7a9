module direct #(parameter W = 8) (input [W-1:0] a, b, output [W-1:0] m);
  wire [W:0] sum = a + b;
  assign m = sum[W:1];
endmodule
