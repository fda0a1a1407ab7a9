// fixed is the word of the Hamming code that is within one bit of got (controlled: fixed).
module hamming #(parameter W = 7) (input [W:1] got, fixed, output ok);
  integer i;
  reg [$clog2(W+1)-1:0] syndrome;
  reg [$clog2(W+1)-1:0] flips;
  always @* begin
    syndrome = 0; flips = 0;
    for (i = 1; i <= W; i = i + 1) begin
      if (fixed[i]) syndrome = syndrome ^ i;
      flips = flips + (got[i] != fixed[i]);
    end
  end
  assign ok = syndrome == 0 && flips <= 1;
endmodule
