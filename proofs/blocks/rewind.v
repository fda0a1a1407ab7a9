// past is the state of a shift register with feedback, 3 W steps before now (controlled: past).
module rewind #(parameter W = 8) (input [W-1:0] now, past, output ok);
  integer i;
  reg [W-1:0] s;
  always @* begin
    s = past;
    for (i = 0; i < 3 * W; i = i + 1) s = {s[W-2:0], s[W-1] ^ s[W/2+1] ^ s[1] ^ s[0]};
  end
  assign ok = s == now;
endmodule
