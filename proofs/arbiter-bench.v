// Tries a circuit for arbiter.qdimacs on all requests, against the specification in its own words.
module bench;
  reg [1:4] request;
  wire [1:4] grant;
  integer pattern, wrong;

  certificate arbiter (
    .v1(request[1]), .v2(request[2]), .v3(request[3]), .v4(request[4]),
    .v5(grant[1]), .v6(grant[2]), .v7(grant[3]), .v8(grant[4])
  );

  wire only_on_request = (grant & ~request) == 0;
  wire at_most_one = (grant & (grant - 4'd1)) == 0;
  wire never_idle = request == 0 || grant != 0;

  initial begin
    wrong = 0;
    for (pattern = 0; pattern < 16; pattern = pattern + 1) begin
      request = pattern;
      #1 if ((only_on_request && at_most_one && never_idle) !== 1'b1) begin
        $display("requests %b get grants %b", request, grant);
        wrong = wrong + 1;
      end
    end
    $display("%0d of %0d patterns meet the specification", pattern - wrong, pattern);
  end
endmodule
