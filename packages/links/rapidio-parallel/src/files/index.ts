import type { GeneratedFile } from '@ip/core';
import { portsOf, type Language } from '@ip/hdl';
import { demoFiles } from '@ip/rapidio';
import { startClocks } from '../bench/shape.js';
import type { Config } from '../config.js';
import { portModule } from '../rtl/index.js';
import { pinModels } from './pins.js';

function direction(name: string, c: Config, from: string, to: string): string {
  return `  wire ${from}_tclk, ${to}_rclk, ${to}_line_clk;
  wire [8:0] ${from}_sent, ${to}_received;
  wire [${9 * c.factor - 1}:0] ${to}_line_bits;
  ${name}_serializer ${from}_serializer (
    .clk(clk), .bits(${from}_txBits), .tclk(${from}_tclk), .pins(${from}_sent)
  );
  ${name}_cable #(.SKEW(${c.dpa ? 0.75 : 0.2})) ${from}_to_${to} (
    .tclk(${from}_tclk), .sent(${from}_sent), .rclk(${to}_rclk), .received(${to}_received)
  );
  ${name}_deserializer ${to}_deserializer (
    .rclk(${to}_rclk), .pins(${to}_received), .clk(${to}_line_clk), .bits(${to}_line_bits),
    .slip(${to}_bitSlip), .slip_reset(${c.dpa ? `${to}_bitSlipReset` : "1'b0"})
  );
`;
}

/** The demonstration is Verilog, so it comes only with a Verilog core. */
export function extraFiles(c: Config, name: string, lang: Language): GeneratedFile[] {
  if (lang !== 'verilog') return [];
  const demo = demoFiles(name, c, {
    ports: portsOf(portModule, c),
    preamble: [direction(name, c, 'A', 'B'), direction(name, c, 'B', 'A')].join('\n'),
    wiring: (end) => ({
      txclk: 'clk',
      txreset_n: 'reset_n',
      rxclk: `${end}_line_clk`,
      rxreset_n: 'reset_n',
      rxBits: `${end}_line_bits`,
      pllLocked: `!${end}_pllReset`,
      ...(c.dpa && { lvdsLocked: "9'h1ff" }),
    }),
    mostClocks: startClocks(c) + 2000,
  });
  // The pins need fractions of a clock.
  return [...demo, { path: `demo/${name}_pins.v`, text: pinModels(name, c) }].map((file) =>
    file.path.endsWith('.v') ? { ...file, text: `\`timescale 1ns / 1ps\n${file.text}` } : file,
  );
}
