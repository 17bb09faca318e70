// The user's side of the transmitter's demonstration.
import { range } from '@ip/common';
import type { Config } from '../../config.js';

/** The lines of an Atlantic port that make up a generator's word, from the top. */
export const wordLines = ['sop', 'eop', 'err', 'mty', 'dat'];

const wordBits = (c: Config): number => 3 + Math.log2(c.atlanticBytes) + c.atlanticWidth;

/** Makes the packets of one port. */
export function portGenerator(name: string, c: Config): string {
  const bytes = c.atlanticBytes;
  return `module ${name}_port_gen #(parameter [7:0] PORT = 0) (
  input  wire clk,
  output wire offers,
  output reg  [${wordBits(c) - 1}:0] word,
  input  wire is_taken
);

  reg has_word = 1'b0, is_paused = 1'b0;
  assign offers = has_word && !is_paused;
  task pause; is_paused <= 1'b1; endtask
  task resume; is_paused <= 1'b0; endtask

  integer sent = 0, at, lane;
  reg [23:0] header;
  reg [${8 * bytes - 1}:0] dat;
  reg [${Math.log2(bytes) - 1}:0] mty;

  // A packet of 2 bytes or more that tells its own length. With error it is aborted.
  task pkt(input [15:0] length, input [7:0] number, input error);
    begin
      header = length < 32 ? {error, 1'b0, length[4:0], 17'd0} : {error, 7'd1, length};
      for (at = 0; at < length; at = at + ${bytes}) begin
        for (lane = at; lane < at + ${bytes}; lane = lane + 1) begin
          dat = dat << 8;
          if (lane < (header[16] ? 3 : 1)) dat[7:0] = header[23 - 8 * lane -: 8];
          else dat[7:0] = (number + lane - (header[16] ? 3 : 1)) ^ PORT;
        end
        mty = lane < length ? 0 : lane - length;
        {has_word, word} <= {1'b1, at == 0, lane >= length, error && lane >= length, mty, dat};
        @(posedge clk);
        while (!is_taken) @(posedge clk);
      end
      has_word <= 1'b0;
      sent = sent + 1;
    end
  endtask

  task mix;
    begin
      pkt(2 + PORT % 30, sent + 1, 0);
      pkt(41, sent + 1, 1);
      pkt(64, sent + 1, 0);
      pkt(19, sent + 1, 0);
    end
  endtask

endmodule
`;
}

/** Gives each port in turn a burst unit, or what is left of its packet. */
function roundRobin(c: Config): string {
  const { numPorts: ports } = c;
  return `  reg [7:0] turn = 0, next;
  integer written = 0, step;
  // A port that is paused in mid-turn still ends its turn, so that its burst is whole.
  assign ena0 = dav0 && (offers[turn] || written > 0);
  assign is_taken = ena0 << turn;
  assign {adr0, word0} = {turn, words[turn]};

  always @(posedge clk0) begin
    if (ena0 ? word0[${wordBits(c) - 2}] || written == ${c.burstUnitSize / c.atlanticBytes - 1} : written == 0 && !offers[turn]) begin
      next = (turn + 1) % ${ports};
      for (step = 1; step < ${ports} && offers && !offers[next]; step = step + 1) next = (next + 1) % ${ports};
      {turn, written} <= {next, 32'd0};
    end else if (ena0) begin
      written <= written + 1;
    end
  end`;
}

/** A generator for each port, as `portN`, joined to the buffers. */
export function dataGenerator(name: string, c: Config): string {
  const word = `[${wordBits(c) - 1}:0]`;
  const pins = range(c.buffers).map(
    (n) => `  input wire clk${n}, dav${n}, output wire ena${n}, output wire ${word} word${n}`,
  );
  const generators = range(c.numPorts).map(
    (n) =>
      `  ${name}_port_gen #(${n}) port${n} (clk${c.isShared ? 0 : n}, offers[${n}], words[${n}], is_taken[${n}]);`,
  );
  const inParallel = range(c.buffers).map(
    (n) =>
      `  assign {ena${n}, is_taken[${n}], word${n}} = {{2{offers[${n}] && dav${n}}}, words[${n}]};`,
  );
  return `module ${name}_sapgen (
${[...pins, ...(c.isShared ? ['  output wire [7:0] adr0'] : [])].join(',\n')}
);

  wire [${c.numPorts - 1}:0] offers, is_taken;
  wire ${word} words [0:${c.numPorts - 1}];
${generators.join('\n')}

${c.isShared ? roundRobin(c) : inParallel.join('\n')}

endmodule
`;
}
