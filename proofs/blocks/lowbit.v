// x is odd times 2 to the n (controlled: n,odd).
module lowbit #(parameter W = 8) (input [W-1:0] x, odd, input [$clog2(W)-1:0] n, output ok);
  wire [2*W-1:0] back = odd << n;
  assign ok = x == 0 || (odd[0] && back == x);
endmodule
