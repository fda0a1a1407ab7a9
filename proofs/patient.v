// N clients share one grant. None may be refused more than PATIENCE times in a row.
module patient #(parameter N = 3, PATIENCE = 2) (input clk, rst, input [N-1:0] req, grant, output ok);
  wire [N-1:0] refused = req & ~grant;
  wire [N-1:0] starves;
  genvar i;
  for (i = 0; i < N; i = i + 1) begin : client
    reg [$clog2(PATIENCE + 1)-1:0] waited;
    always @(posedge clk) waited <= rst || !refused[i] ? 0 : waited + 1;
    assign starves[i] = refused[i] && waited == PATIENCE;
  end
  assign ok = (grant & (grant - 1)) == 0 && (grant & ~req) == 0 && starves == 0;
endmodule
