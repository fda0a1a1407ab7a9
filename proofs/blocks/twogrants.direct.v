module direct #(parameter W = 8) (input [W-1:0] req, output [W-1:0] first, second);
  wire [W-1:0] rest = req & ~first;
  assign first = req & -req, second = rest & -rest;
endmodule
