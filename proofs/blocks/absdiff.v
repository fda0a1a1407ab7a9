// d is the distance between a and b (controlled: d).
module absdiff #(parameter W = 8) (input [W-1:0] a, b, d, output ok);
  wire [W:0] up = a + d, down = b + d;
  assign ok = up == b || down == a;
endmodule
