// Counts from 0 to LAST, and starts again. The assertion says that it stays below LIMIT.
module counter #(parameter LAST = 9, LIMIT = 10) (input clock, input reset, input enable, output reg [3:0] count);
  reg [3:0] history [0:3];
  initial count = 0;

  always @(posedge clock) begin
    history[count[1:0]] <= count;
    if (reset || (enable && count == LAST)) count <= 0;
    else if (enable) count <= count + 1;
  end

  always @* assert (count < LIMIT);
endmodule
