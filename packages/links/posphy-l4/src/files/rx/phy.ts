// What lies between the receiver's pins and its lanes: hard silicon, and so Verilog written by hand.
import type { Config } from '../../config.js';

/** The input stage of the 32-bit width, which needs no deserializer. */
export function doubleEdgeInput(name: string): string {
  return `// Takes a word on each edge of rdint_clk, which is rdclk moved to the middle of the data eye.
// It is synthesizable; a vendor's double-edge input register can stand in its place.
module ${name}_ddr_in (
  input  wire        rdint_clk,
  input  wire        rctl,
  input  wire [15:0] rdat,
  output reg  [1:0]  core_rctl,
  output reg  [31:0] core_rdat
);

  reg [16:0] on_rising;
  reg [16:0] on_falling;
  always @(negedge rdint_clk) on_falling <= {rctl, rdat};
  always @(posedge rdint_clk) begin
    on_rising <= {rctl, rdat};
    core_rctl <= {on_rising[16], on_falling[16]};
    core_rdat <= {on_rising[15:0], on_falling[15:0]};
  end

endmodule
`;
}

function deserializer(name: string, { words }: Config): string {
  if (words === 2) {
    return `  assign rdint_clk = rdclk & stat_rx_pll_locked;
  ${name}_ddr_in ddr_in (
    .rdint_clk(rdint_clk), .rctl(skewed[16]), .rdat(skewed[15:0]),
    .core_rctl(core_rctl), .core_rdat(core_rdat)
  );`;
  }
  return `  reg divided = 1'b0;
  reg [${words - 1}:0] ctl_shift = 0, ctl_row = 0;
  reg [${16 * words - 1}:0] dat_shift = 0, dat_row = 0;
  integer taken = 0;
  always @(rdclk) begin
    ctl_shift = {ctl_shift[${words - 2}:0], skewed[16]};
    dat_shift = {dat_shift[${16 * words - 17}:0], skewed[15:0]};
    taken = (taken + 1) % ${words};
    if (taken == 0) {ctl_row, dat_row} = {ctl_shift, dat_shift};
    divided = stat_rx_pll_locked && taken >= ${words / 2};
  end
  assign rdint_clk = divided;
  assign core_rctl = ctl_row;
  assign core_rdat = dat_row;`;
}

export function phyModel(name: string, c: Config): string {
  return `// A model, not for synthesis, of the PLL and the deserializer. Faults: the task bit_delay, a low
// bit of lane_locked, and a high bit of flip. Lane 16 is rctl.
module ${name}_phy (
  input  wire rdclk,
  input  wire rctl,
  input  wire [15:0] rdat,
  output wire rsclk,
  output wire [1:0] rstat,
  input  wire ctl_rx_pll_areset,
  output wire stat_rx_pll_locked,
  output wire rdint_clk,
  output wire [${c.words - 1}:0] core_rctl,
  output wire [${16 * c.words - 1}:0] core_rdat,
  output wire [16:0] core_lvds_locked,
  input  wire [1:0] core_rsclk,
  input  wire [1:0] core_rstat
);

  reg [4:0] pll_clocks = 0;
  always @(negedge rdclk or posedge ctl_rx_pll_areset) begin
    if (ctl_rx_pll_areset) pll_clocks <= 0;
    else if (!stat_rx_pll_locked) pll_clocks <= pll_clocks + 1;
  end
  assign stat_rx_pll_locked = pll_clocks[4];

  reg [16:0] lane_locked = {17{1'b1}};
  reg [16:0] flip = 0;
  assign core_lvds_locked = lane_locked & {17{stat_rx_pll_locked}};

  // Five bits of delay for each lane, in bit times.
  reg [84:0] delays = 0;
  task bit_delay(input integer lane, input [4:0] bits);
    delays[5 * lane +: 5] = bits;
  endtask

  wire [16:0] pins = {rctl, rdat} ^ flip;
  reg [17 * 31 - 1:0] earlier = 0;
  wire [17 * 32 - 1:0] line = {earlier, pins};
  always @(rdclk) earlier <= line[17 * 31 - 1:0];
  wire [16:0] skewed;
  genvar lane;
  for (lane = 0; lane < 17; lane = lane + 1) begin : skew
    assign skewed[lane] = line[17 * delays[5 * lane +: 5] + lane];
  end

${deserializer(name, c)}

  // A double-edge output register, which takes both halves of a clock from the edge before.
  reg [1:0] stat_out = 2'b11;
  reg second_half = 1'b0, clock_out = 1'b0;
  always @(rdint_clk) begin
    if (rdint_clk) {clock_out, second_half, stat_out} <= {core_rsclk, core_rstat};
    else clock_out <= second_half;
  end
  assign rsclk = clock_out;
  assign rstat = stat_out;

endmodule
`;
}
