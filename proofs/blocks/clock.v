// t seconds are h hours, m minutes and s seconds (controlled: h,m,s).
module clock #(parameter W = 14) (input [W-1:0] t, input [W-12:0] h, input [5:0] m, s, output ok);
  assign ok = m < 60 && s < 60 && h * 3600 + m * 60 + s == t;
endmodule
