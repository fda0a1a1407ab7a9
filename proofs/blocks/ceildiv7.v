// q is a / 7, rounded up (controlled: q).
module ceildiv7 #(parameter W = 8) (input [W-1:0] a, q, output ok);
  wire [W+3:0] product = {q, 3'b0} - q, reach = a + 3'd7;
  assign ok = product >= a && product < reach;
endmodule
