module direct #(parameter W = 14) (input [W-1:0] t, output reg [W-12:0] h, output reg [5:0] m, s);
  integer i;
  reg [W-1:0] minutes;
  reg [6:0] next;
  always @* begin
    s = 0;
    for (i = W - 1; i >= 0; i = i - 1) begin
      next = {s, t[i]}; minutes[i] = next >= 60; s = minutes[i] ? next - 7'd60 : next;
    end
    m = 0; h = 0;
    for (i = W - 6; i >= 0; i = i - 1) begin
      next = {m, minutes[i]}; h = {h, next >= 60}; m = h[0] ? next - 7'd60 : next;
    end
  end
endmodule
