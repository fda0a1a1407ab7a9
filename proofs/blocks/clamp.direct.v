module direct #(parameter W = 8) (input [W-1:0] x, low, high, output [W-1:0] y);
  assign y = x < low ? low : x > high ? high : x;
endmodule
