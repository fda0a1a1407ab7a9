// Tries the circuits synthesised from difference.qcir on all inputs.
module bench;
  reg [1:0] a, b;
  wire [1:0] d;
  wire realizable;
  integer pattern, right = 0;

  difference functions (.a0(a[0]), .a1(a[1]), .b0(b[0]), .b1(b[1]), .d0(d[0]), .d1(d[1]));
  difference_realizable test (.a0(a[0]), .a1(a[1]), .b0(b[0]), .b1(b[1]), .realizable(realizable));

  initial begin
    for (pattern = 0; pattern < 16; pattern = pattern + 1) begin
      {a, b} = pattern;
      #1 if (realizable === (a >= b) && (a < b || d === a - b)) right = right + 1;
    end
    $display("%0d of 16 patterns are right", right);
  end
endmodule
