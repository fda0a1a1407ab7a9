module direct #(parameter W = 8) (input [W-1:0] x, output [W:0] p);
  integer i;
  reg [W-1:0] smeared;
  always @* begin
    smeared = x == 0 ? 0 : x - 1'b1;
    for (i = W - 2; i >= 0; i = i - 1) smeared[i] = smeared[i] | smeared[i+1];
  end
  assign p = {smeared, 1'b1} & ~{1'b0, smeared};
endmodule
