import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runTool, scratchFolder } from '@ip/testing';
import { busChecker } from './bus-checker.js';

/** What the Verilog checker prints of a recorded run, which has a status word for eight of the bus. */
export function replay({ words, status, c }) {
  const rows = words.map((word, index) => (((status[index >> 3] ?? 3) << 17) | word).toString(16));
  const length = Math.min(words.length, 8 * status.length);
  const top = `module top;
    reg [18:0] rows [0:${rows.length - 1}];
    reg [18:0] row;
    reg on = 0, dclk = 0, sclk = 0;
    integer at;
    x_bus_checker #(.SLOTS(${c.numPorts})) judge (on, dclk, row[16], row[15:0], sclk, row[18:17]);
    initial begin
      $readmemh("rows.hex", rows);
      #1 on = 1;
      for (at = 0; at < ${length}; at = at + 1) begin
        row = rows[at];
        #1 {dclk, sclk} = {!at[0], at[2]};
        #1;
      end
      $write("%0d errors", judge.errors);
    end
  endmodule`;
  const folder = scratchFolder();
  writeFileSync(join(folder, 'rows.hex'), rows.join('\n'));
  writeFileSync(join(folder, 'all.v'), busChecker('x') + top);
  runTool('iverilog', ['-o', 'all.vvp', 'all.v'], folder);
  return runTool('vvp', ['all.vvp'], folder);
}
