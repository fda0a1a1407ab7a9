// m is the mean of a and b, rounded down (controlled: m).
module mean #(parameter W = 8) (input [W-1:0] a, b, m, output ok);
  wire [W+1:0] sum = a + b, twice = m + m;
  assign ok = twice <= sum && sum < twice + 2'd2;
endmodule
