// Puts the synthesised module beside its specification, root.v, and tries all inputs.
module bench;
  reg [7:0] a;
  wire [3:0] r;
  wire ok;
  integer value, right = 0;

  square_root found (.a(a), .r(r));
  root specification (.a(a), .r(r), .ok(ok));

  initial begin
    for (value = 0; value < 256; value = value + 1) begin
      a = value;
      #1 if (ok === 1) right = right + 1;
    end
    $display("%0d of 256 roots are right", right);
  end
endmodule
