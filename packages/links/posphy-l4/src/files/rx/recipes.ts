import type { Config } from '../../config.js';
import { systemDomain } from '../../rtl/rx/ports.js';

/** How to raise one of the receiver's flags, in the tasks of the demonstration. */
export interface Recipe {
  readonly flag: string;
  readonly steps: readonly string[];
}

const packet = (port: number, code: number, size: number): string =>
  `spi_gen.pkt2(${port}, ${code}, ${size}, 1);`;
const startOfPacket = (port: number): string => `spi_gen.cw2(1'b1, 2'b00, 1'b1, ${port}, 1'b0);`;
const twoWords = "spi_gen.pay(16'h1234); spi_gen.pay(16'h4567);";

/** Those that this configuration has. Each leaves the link working. */
export function recipesOf(c: Config): Recipe[] {
  const hasChecker = c.atlanticErrorChecking;
  const flood = (bytes: number): string[] => [
    'heeds_status = 0;',
    packet(0, 0, bytes),
    'heeds_status = 1;',
  ];
  const all: [string, boolean, string[]][] = [
    ['err_ry_meop0', hasChecker, [packet(0, 3, 32), packet(0, 0, 32)]],
    ['err_ry_msop0', hasChecker, [packet(0, 2, 32)]],
    ['err_ry_paddr', c.numPorts < 256, [packet(c.numPorts, 0, 32)]],
    [
      'err_ry_fifo_oflw0',
      true,
      [
        'sapmon.port0.stop;',
        ...flood(c.bufferSize + 1000),
        'sapmon.port0.start;',
        `spi_gen.idles(${c.bufferSize});`,
      ],
    ],
    [
      'err_rd_abuf_oflw',
      systemDomain(c) === 'system',
      [
        'rxsys_slowing = 4;',
        ...flood(600 * c.words),
        'rxsys_slowing = 1;',
        `spi_gen.idles(${200 * c.words});`,
      ],
    ],
    ['err_rd_eightn', true, [packet(0, 3, 65)]],
    ['err_rd_dip4', true, [packet(0, 9, 32)]],
    ['err_rd_dip4', true, [packet(0, 1, 32)]],
    ['err_rd_pr', true, [startOfPacket(0), "spi_gen.cw2(1'b1, 2'b00, 1'b0, 0, 1'b0);"]],
    ['err_rd_sob', true, ["spi_gen.cw2(1'b0, 2'b00, 1'b0, 3, 1'b0);", twoWords]],
    ['err_rd_sop8', true, [startOfPacket(0), twoWords, startOfPacket(0), twoWords]],
    [
      'err_rd_tp',
      true,
      ["repeat (10) spi_gen.cw(16'h0fff, 1'b0);", "repeat (99) spi_gen.pay(16'h000f);"],
    ],
    ['stat_rd_rsv_cw', true, [packet(0, 6, 32)]],
    ['stat_rd_rsv_cw', true, [packet(0, 7, 32)]],
    [
      'err_rd_dpa',
      c.dpa,
      ['phy.bit_delay(15, 9);', 'unlock;', 'spi_gen.tp(20, 140);', 'phy.bit_delay(15, 3);'],
    ],
  ];
  return all.filter(([, applies]) => applies).map(([flag, , steps]) => ({ flag, steps }));
}
