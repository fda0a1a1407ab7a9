// Runs an arbiter beside patient.v, with clients that ask three times out of four.
module bench;
  reg clk = 0, rst = 1;
  reg [2:0] req = 0;
  wire [2:0] grant;
  wire ok;
  integer cycle, right = 0;

  patient specification(.clk(clk), .rst(rst), .req(req), .grant(grant), .ok(ok));
  arbiter synthesised(.clk(clk), .rst(rst), .req(req), .grant(grant));

  initial begin
    for (cycle = 0; cycle < 1000; cycle = cycle + 1) begin
      #1 clk = 1;
      #1 {clk, rst} = 0;
      req = $random | $random;
      #1 right = right + (ok === 1);
    end
    $display("%0d of 1000 cycles are right", right);
  end
endmodule
