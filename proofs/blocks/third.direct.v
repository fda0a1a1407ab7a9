module direct #(parameter W = 8) (input [W-1:0] y, output reg [W-1:0] x);
  integer i;
  reg carry, below;
  always @* begin
    carry = 0; below = 0;
    for (i = 0; i < W; i = i + 1) begin
      x[i] = y[i] ^ below ^ carry;
      carry = below == carry ? carry : x[i];
      below = x[i];
    end
  end
endmodule
