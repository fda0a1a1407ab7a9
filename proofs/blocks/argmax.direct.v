module direct #(parameter W = 8) (input [4*W-1:0] v, output signed [W-1:0] best, output [1:0] which);
  wire signed [W-1:0] a = v[0 +: W], b = v[W +: W], c = v[2*W +: W], d = v[3*W +: W];
  wire signed [W-1:0] left = b > a ? b : a, right = d > c ? d : c;
  assign best = right > left ? right : left, which = right > left ? {1'b1, d > c} : {1'b0, b > a};
endmodule
