// The modules of the demonstration that a user's own tests call.
import type { GeneratedFile } from '@ip/core';

const payload = `  reg [7:0] user_data[0:65535];

  task user_packet(input [7:0] value, input [15:0] place);
    user_data[place] = value;
  endtask

  // The word that starts at byte \`first\`: the user's bytes, or bytes that count up from 0.
  function [8 * BYTES - 1:0] word_at(input integer first, input integer length, input is_users);
    integer place;
    for (place = first; place < first + BYTES; place = place + 1)
      word_at = {word_at, place >= length ? 8'd0 : is_users ? user_data[place] : place[7:0]};
  endfunction`;

const generator = (name: string): string => `// Writes packets to an Atlantic port.
module ${name}_generator #(parameter BYTES = 2, parameter WHOLE_PACKETS = 0) (
  input clk, input dav, output ena, output reg [8 * BYTES - 1:0] dat = 0,
  output reg sop = 0, output reg eop = 0, output reg err = 0,
  output reg [7:0] mty = 0, output reg [7:0] adr = 0
);
${payload}

  reg is_offered = 0;
  assign ena = is_offered && (dav || (WHOLE_PACKETS && !sop));

  task send_pkt(input sop_ena, input eop_ena, input err_ena, input reserved, input [7:0] address,
                input [15:0] length, input is_users);
    integer first;
    begin
      for (first = 0; first < length; first = first + BYTES) begin
        @(negedge clk);
        dat = word_at(first, length, is_users);
        sop = sop_ena && first == 0;
        eop = eop_ena && first + BYTES >= length;
        err = err_ena && eop;
        mty = eop ? first + BYTES - length : 0;
        adr = address;
        is_offered = 1;
        @(posedge clk);
        while (ena !== 1'b1) @(posedge clk);
      end
      is_offered <= 0;
    end
  endtask
endmodule
`;

const monitor = (
  name: string,
): string => `// Reads an Atlantic port, and checks packets against those that are expected.
module ${name}_monitor #(parameter BYTES = 2, parameter packet_mode = 1) (
  input clk, output reg ena = 0, input val, input [8 * BYTES - 1:0] dat,
  input sop, input eop, input err, input [7:0] mty, input [7:0] adr
);
${payload}

  integer errors = 0, received = 0;
  // \`val\` holds while \`ena\` is low, so alone it would show a word twice.
  reg was_enabled = 0;
  always @(posedge clk) was_enabled <= ena;

  task require(input holds, input [8 * 16:1] what);
    if (holds !== 1'b1) begin
      $fdisplay(${name}_demo.log, "error: packet %0d has the wrong %0s", received, what);
      errors = errors + 1;
    end
  endtask

  task rcv_pkt(input err_ena, input reserved, input [7:0] address, input [15:0] length,
               input is_users);
    integer first;
    reg is_last;
    begin
      ena <= 1;
      for (first = 0; first < length; first = first + BYTES) begin
        @(negedge clk);
        while ((val && was_enabled) !== 1'b1) @(negedge clk);
        is_last = first + BYTES >= length;
        require(dat === word_at(first, length, is_users), "data");
        if (packet_mode) begin
          require(sop === (first == 0) && eop === is_last, "start or end");
          require(mty === (is_last ? first + BYTES - length : 0), "length");
          require(adr === address, "address");
          require(!is_last || err === err_ena, "error flag");
        end
      end
      ena <= 0;
      received = received + 1;
    end
  endtask
endmodule
`;

const statusMonitor = (
  name: string,
): string => `// Counts the changes of a status bit to a value that is not expected.
module ${name}_status_monitor #(parameter BIT = 0) (input sp_en, input value);
  integer errors = 0;
  reg expected = 0;

  task set_expect(input level);
    expected = level;
  endtask

  always @(value)
    if (sp_en && value !== expected) begin
      $fdisplay(${name}_demo.log, "error: status bit %0d became %b", BIT, value);
      errors = errors + 1;
    end
endmodule
`;

export function agents(name: string): GeneratedFile[] {
  return Object.entries({ generator, monitor, status_monitor: statusMonitor }).map(
    ([kind, textOf]) => ({
      path: `demo/${name}_${kind}.v`,
      text: `\`timescale 1ps / 1ps\n${textOf(name)}`,
    }),
  );
}
