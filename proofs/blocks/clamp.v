// y is the number from low to high that is nearest to x (controlled: y).
module clamp #(parameter W = 8) (input [W-1:0] x, low, high, y, output ok);
  wire within_range = low <= y && y <= high;
  assign ok = low > high || (within_range && (y >= x || y == high) && (y <= x || y == low));
endmodule
