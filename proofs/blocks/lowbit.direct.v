module direct #(parameter W = 8) (input [W-1:0] x, output reg [W-1:0] odd, output reg [$clog2(W)-1:0] n);
  integer i;
  always @* begin
    odd = x;
    for (i = $clog2(W) - 1; i >= 0; i = i - 1) begin
      n[i] = (odd & ~({W{1'b1}} << (1 << i))) == 0;
      if (n[i]) odd = odd >> (1 << i);
    end
  end
endmodule
