module direct #(parameter W = 8) (input [W-1:0] now, output reg [W-1:0] past);
  integer i;
  always @* begin
    past = now;
    for (i = 0; i < 3 * W; i = i + 1) past = {past[0] ^ past[W/2+2] ^ past[2] ^ past[1], past[W-1:1]};
  end
endmodule
