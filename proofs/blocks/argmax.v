// best is the largest of four signed numbers, and which says where it is (controlled: best,which).
module argmax #(parameter W = 8) (input [4*W-1:0] v, input signed [W-1:0] best, input [1:0] which, output reg ok);
  integer i;
  always @* begin
    ok = best == v[which*W +: W];
    for (i = 0; i < 4; i = i + 1) if ($signed(v[i*W +: W]) > best) ok = 0;
  end
endmodule
