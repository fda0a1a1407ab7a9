// r is the cube root of a, rounded down (controlled: r).
module cuberoot #(parameter W = 9) (input [W-1:0] a, input [W/3-1:0] r, output ok);
  wire [W/3:0] next = r + 1'b1;
  wire [W:0] low = r * r * r, high = next * next * next;
  assign ok = !(low > a) && high > a;
endmodule
