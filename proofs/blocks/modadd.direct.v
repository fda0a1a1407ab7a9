module direct #(parameter W = 8) (input [W-1:0] a, b, m, output [W-1:0] y);
  wire [W:0] sum = a + b;
  wire [W+1:0] less = sum - m;
  assign y = less[W+1] ? sum : less;
endmodule
