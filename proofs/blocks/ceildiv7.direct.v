module direct #(parameter W = 8) (input [W-1:0] a, output [W-1:0] q);
  integer i;
  reg [W-1:0] floor;
  reg [2:0] r;
  reg [3:0] next;
  always @* begin
    r = 0;
    for (i = W - 1; i >= 0; i = i - 1) begin
      next = {r, a[i]}; floor[i] = next >= 7; r = floor[i] ? next - 4'd7 : next;
    end
  end
  assign q = floor + (r != 0);
endmodule
