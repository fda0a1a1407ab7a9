module direct #(parameter W = 9) (input [W-1:0] a, output reg [W/3-1:0] r);
  integer i;
  reg [W-1:0] rest, step, square;
  always @* begin
    rest = a; r = 0; square = 0;
    for (i = W/3 - 1; i >= 0; i = i - 1) begin
      square = square << 2; r = r << 1;
      step = 3 * (square + r) + 1;
      if ((rest >> 3 * i) >= step) begin
        rest = rest - (step << 3 * i); square = square + 2 * r + 1; r = r | 1'b1;
      end
    end
  end
endmodule
