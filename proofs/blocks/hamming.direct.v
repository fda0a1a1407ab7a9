module direct #(parameter W = 7) (input [W:1] got, output reg [W:1] fixed);
  integer i;
  reg [$clog2(W+1)-1:0] syndrome;
  always @* begin
    syndrome = 0;
    for (i = 1; i <= W; i = i + 1) if (got[i]) syndrome = syndrome ^ i;
    for (i = 1; i <= W; i = i + 1) fixed[i] = got[i] ^ (syndrome == i);
  end
endmodule
