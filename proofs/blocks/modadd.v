// y is a + b modulo m, for a and b below m (controlled: y).
module modadd #(parameter W = 8) (input [W-1:0] a, b, m, y, output ok);
  wire [W:0] sum = a + b, wrapped = y + m;
  assign ok = a >= m || b >= m || (y < m && (sum == y || sum == wrapped));
endmodule
