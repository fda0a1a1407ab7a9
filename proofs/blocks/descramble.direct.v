module direct #(parameter W = 8) (input on, input [6:0] seed, input [W-1:0] line, output reg [W-1:0] plain);
  integer i;
  reg [6:0] state;
  always @* begin
    state = seed;
    for (i = 0; i < W; i = i + 1) begin
      plain[i] = line[i] ^ (on & (state[6] ^ state[3]));
      state = {state[5:0], line[i]};
    end
  end
endmodule
