// p is the least power of two that is at least x (controlled: p).
module ceilpow2 #(parameter W = 8) (input [W-1:0] x, input [W:0] p, output ok);
  assign ok = p != 0 && (p & (p - 1'b1)) == 0 && p >= x && (p == 1 || (p >> 1) < x);
endmodule
