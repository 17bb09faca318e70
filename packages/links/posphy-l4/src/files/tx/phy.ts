// What lies between the transmitter's lanes and its pins: hard silicon, and so Verilog written by hand.
import type { Config } from '../../config.js';

/** The output stage of the 32-bit width, which needs no serializer. */
export function doubleEdgeOutput(name: string): string {
  return `// Sends a word on each edge of tdint_clk. It is synthesizable; a vendor's double-edge output
// register can stand in its place.
module ${name}_ddr_out (
  input  wire        tdint_clk,
  input  wire [1:0]  core_tdclk,
  input  wire [1:0]  core_tctl,
  input  wire [31:0] core_tdat,
  output wire        tdclk,
  output wire        tctl,
  output wire [15:0] tdat
);

  // Each is loaded while the other is on the pins.
  reg [17:0] while_high;
  reg [17:0] while_low;
  always @(negedge tdint_clk) while_high <= {core_tdclk[1], core_tctl[1], core_tdat[31:16]};
  always @(posedge tdint_clk) while_low <= {core_tdclk[0], core_tctl[0], core_tdat[15:0]};
  assign {tdclk, tctl, tdat} = tdint_clk ? while_high : while_low;

endmodule
`;
}

function serializer(name: string, { words }: Config): string {
  if (words === 2) {
    return `  assign tdint_clk = trefclk;
  ${name}_ddr_out ddr_out (tdint_clk, core_tdclk, core_tctl, core_tdat, tdclk, tctl, tdat);`;
  }
  return `  time period = 0, last_edge = 0;
  always @(posedge trefclk) {period, last_edge} = {$time - last_edge, $time};

  reg [3:0] pll_clocks = 0;
  always @(negedge trefclk or posedge ctl_tx_pll_areset) begin
    if (ctl_tx_pll_areset) pll_clocks <= 0;
    else if (!stat_tx_pll_locked) pll_clocks <= pll_clocks + 1;
  end
  assign stat_tx_pll_locked = pll_clocks[3];
  assign tdint_clk = trefclk & stat_tx_pll_locked;

  reg [17:0] pins = 0;
  integer lane;
  always @(posedge tdint_clk) begin
    for (lane = ${words - 1}; lane >= 0; lane = lane - 1) begin
      pins <= #((${words - 1} - lane) * period / ${words})
        {core_tdclk[lane], core_tctl[lane], core_tdat[16 * lane +: 16]};
    end
  end
  assign {tdclk, tctl, tdat} = pins;`;
}

export function phyModel(name: string, c: Config): string {
  const pllPins = '\n  input  wire ctl_tx_pll_areset,\n  output wire stat_tx_pll_locked,';
  const what =
    c.words > 2 ? 'A model, not for synthesis, of the PLL, the serializer' : 'The output stage';
  return `// ${what} and the status input.
// trefclk has the frequency of tdint_clk.
\`timescale 1ps / 1ps

module ${name}_phy (
  input  wire trefclk,${c.words > 2 ? pllPins : ''}
  output wire tdclk,
  output wire tctl,
  output wire [15:0] tdat,
  input  wire tsclk,
  input  wire [1:0] tstat,
  output wire tdint_clk,
  input  wire [${c.words - 1}:0] core_tdclk,
  input  wire [${c.words - 1}:0] core_tctl,
  input  wire [${16 * c.words - 1}:0] core_tdat,
  output wire [1:0] core_tstat,
  output reg  [1:0] core_tstat_fall
);

${serializer(name, c)}

  always @(negedge tsclk) core_tstat_fall <= tstat;
  assign core_tstat = ${c.statusEdge === 'falling' ? 'core_tstat_fall' : 'tstat'};

endmodule
`;
}
