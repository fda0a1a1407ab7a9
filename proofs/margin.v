// A reading x of at most 200 gets an offset k, and then half as much again. The sum must fit in 9 bits.
module margin (input [7:0] k, input [7:0] x, output ok);
  wire [9:0] shifted = x + k, scaled = shifted + (shifted >> 1);
  assign ok = x > 200 || scaled < 512;
endmodule
