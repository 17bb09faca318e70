import { clog2 } from '@ip/common';
import type { Config } from '../../config.js';

/** Reads one Atlantic port, and checks each packet against its own header. */
export function dataAnalyzer(name: string, { atlanticBytes: bytes }: Config): string {
  return `module ${name}_analyzer (
  input  wire clk,
  input  wire checking,
  output reg  ena,
  input  wire val, sop, eop, err,
  input  wire [${8 * bytes - 1}:0] dat,
  input  wire [${clog2(bytes) - 1}:0] mty,
  input  wire [7:0] adr
);

  reg reading = 1'b1, was_enabled = 1'b0;
  task stop; reading = 1'b0; endtask
  task start; reading = 1'b1; endtask

  // By port.
  integer received [0:255];
  integer taken [0:255];
  reg [23:0] header [0:255];
  reg [255:0] flagged = 0;

  integer errors = 0, lane, size, skipped;
  reg [7:0] value, wanted;
  initial begin
    ena = 1'b0;
    for (lane = 0; lane < 256; lane = lane + 1) received[lane] = 0;
  end

  task check(input holds, input [8 * 16:1] what);
    if (checking && holds !== 1'b1) begin
      $display("error: packet %0d of port %0d has a wrong %0s", received[adr] + 1, adr, what);
      errors = errors + 1;
    end
  endtask

  always @(posedge clk) begin
    ena <= reading;
    was_enabled <= ena;
    if (val && was_enabled) begin
      if (sop) {taken[adr], flagged[adr], header[adr]} = {33'd0, dat[${8 * bytes - 1} -: 24]};
      flagged[adr] = flagged[adr] | err;
      size = header[adr][16] ? header[adr][15:0] : header[adr][21:17];
      skipped = header[adr][16] ? 3 : 1;
      for (lane = 0; lane < ${bytes} - (eop ? mty : 0); lane = lane + 1) begin
        value = dat[${8 * bytes - 1} - 8 * lane -: 8];
        wanted = (received[adr] + 1 + taken[adr] - skipped) ^ adr;
        if (taken[adr] >= skipped && taken[adr] < size) check(value == wanted, "byte");
        taken[adr] = taken[adr] + 1;
      end
      if (eop) begin
        check(taken[adr] == size || flagged[adr] && taken[adr] == size + size % 2, "length");
        check(flagged[adr] == header[adr][23], "error flag");
        if (checking) received[adr] = received[adr] + 1;
      end
    end
  end

endmodule
`;
}
