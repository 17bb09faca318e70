// Behavioural Verilog for what lies between two cores. Each module measures its own bit time.
import type { Config } from '../config.js';

function serializer(name: string, { factor }: Config): string {
  return `// Sends a bit on each edge of tclk, which is itself 1010 on a pair like the others.
module ${name}_serializer (
  input clk,
  input [${9 * factor - 1}:0] bits,
  output reg tclk = 0,
  output reg [8:0] pins = 0 // D0 to D7, then FRAME
);
  realtime last_edge = 0, bit_time;
  integer place, pin;

  always @(posedge clk) begin
    bit_time = ($realtime - last_edge) / ${factor};
    last_edge = $realtime;
    for (place = 0; place < ${factor}; place = place + 1) begin
      tclk <= #(place * bit_time) !place[0];
      for (pin = 0; pin < 9; pin = pin + 1)
        pins[pin] <= #(place * bit_time) bits[${factor} * pin + ${factor - 1} - place];
    end
  end
endmodule`;
}

function cable(name: string): string {
  return `// D0 is early by SKEW bit times, D7 late by as much, and the others lie between.
module ${name}_cable #(
  parameter real SKEW = 0
) (
  input tclk,
  input [8:0] sent,
  output reg rclk = 0,
  output reg [8:0] received = 0
);
  realtime last_edge = 0, bit_time = 0;

  always @(tclk) begin
    bit_time = $realtime - last_edge;
    last_edge = $realtime;
    rclk <= #(SKEW * bit_time) tclk;
  end

  genvar pin;
  for (pin = 0; pin < 9; pin = pin + 1) begin : pair
    localparam real DELAY = pin == 8 ? SKEW : 2 * SKEW * pin / 7;
    always @(sent[pin]) received[pin] <= #(DELAY * bit_time) sent[pin];
  end
endmodule`;
}

function deserializer(name: string, { factor, dpa }: Config): string {
  const tracker = `
    // The phase tracker: sample half a bit from where the pair last changed.
    always @(pins[pin]) begin
      phase = $realtime - last_edge + bit_time / 2;
      if (phase >= bit_time) phase = phase - bit_time;
    end
`;
  return `// Divides rclk into clk. Each clock with slip high delays a channel by one more bit.
module ${name}_deserializer (
  input rclk,
  input [8:0] pins,
  input [8:0] slip,
  input slip_reset,
  output clk,
  output reg [${9 * factor - 1}:0] bits = 0
);
  realtime last_edge = 0, bit_time = 0;
  reg [${Math.log2(factor) - 1}:0] edges = 0;
  assign clk = edges[${Math.log2(factor) - 1}];

  always @(rclk) begin
    bit_time = $realtime - last_edge;
    last_edge = $realtime;
    edges = edges + 1;
  end

  genvar pin;
  for (pin = 0; pin < 9; pin = pin + 1) begin : channel
    reg [${2 * factor - 1}:0] history = 0;
    reg [${Math.log2(factor) - 1}:0] slips = 0;
    reg strobe = 0;
${dpa ? `    realtime phase = 0;\n${tracker}` : ''}
    always @(edges) strobe <= #(${dpa ? 'phase' : 'bit_time / 2'}) edges[0];
    always @(strobe) history <= {history, pins[pin]};
    always @(posedge clk) slips <= slip_reset ? 0 : slips + slip[pin];
    always @(negedge clk) bits[${factor} * pin +: ${factor}] <= history >> slips;
  end
endmodule`;
}

export function pinModels(name: string, c: Config): string {
  const modules = [serializer(name, c), cable(name), deserializer(name, c)];
  return `// Models for simulation. On a board, the FPGA's LVDS blocks take their place.

${modules.join('\n\n')}
`;
}
