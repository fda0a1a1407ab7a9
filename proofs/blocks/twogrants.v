// first and second grant the two lowest requests (controlled: first,second).
module twogrants #(parameter W = 8) (input [W-1:0] req, first, second, output ok);
  function lowest(input [W-1:0] grant, among);
    lowest = among == 0 ? grant == 0 : (grant & among) != 0 && ((grant - 1'b1) & (among | grant)) == 0;
  endfunction
  assign ok = lowest(first, req) && lowest(second, req & ~first);
endmodule
