// m is the median of a, b and c, stated by counting (controlled: m).
module median3 #(parameter W = 8) (input [W-1:0] a, b, c, m, output ok);
  wire [1:0] below = {1'b0, a <= m} + {1'b0, b <= m} + {1'b0, c <= m};
  wire [1:0] above = {1'b0, a >= m} + {1'b0, b >= m} + {1'b0, c >= m};
  assign ok = below >= 2 && above >= 2;
endmodule
