// plain is what a self-synchronising scrambler turns into line, when it is enabled (controlled: plain).
module descramble #(parameter W = 8) (input on, input [6:0] seed, input [W-1:0] line, plain, output ok);
  integer i;
  reg [6:0] state;
  reg [W-1:0] sent;
  always @* begin
    state = seed;
    for (i = 0; i < W; i = i + 1) begin
      sent[i] = plain[i] ^ state[6] ^ state[3];
      state = {state[5:0], sent[i]};
    end
  end
  assign ok = on ? sent == line : plain == line;
endmodule
