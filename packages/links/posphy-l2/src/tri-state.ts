// The HDL has no high impedance, so the wrapper that makes such pins is written as text.
import type { GeneratedFile } from '@ip/core';
import { elaborate, type Language } from '@ip/hdl';
import { busesOf, pinsOf, posphyModule, type Structure } from '@ip/posphy';

interface WrappedPort {
  readonly name: string;
  readonly direction: 'input' | 'output';
  readonly width: number;
  /** The output that is high while this one is driven. */
  readonly enable: string | undefined;
  readonly isEnable: boolean;
}

/** The names of the shared outputs, each with that of its enable. */
function enablesOf(structure: Structure): Map<string, string> {
  const pairs = busesOf(structure).flatMap(({ name: prefix, bus }) => {
    const pins = pinsOf(bus);
    return pins.flatMap(({ name, drivenWhile }) => {
      const enable = pins.find(({ line }) => line === drivenWhile);
      return enable === undefined
        ? []
        : [[`${prefix}_${name}`, `${prefix}_${enable.name}`] as const];
    });
  });
  return new Map(pairs);
}

const isInner = ({ enable, isEnable }: WrappedPort): boolean => isEnable || enable !== undefined;
const netOf = (port: WrappedPort): string =>
  port.enable === undefined ? port.name : `${port.name}_driven`;

function verilog(top: string, ports: readonly WrappedPort[]): string[] {
  const type = ({ width }: WrappedPort): string => (width > 1 ? `wire [${width - 1}:0]` : 'wire');
  const pins = ports.filter(({ isEnable }) => !isEnable);
  const shared = pins.filter(({ enable }) => enable !== undefined);
  return [
    `// ${top} with tri-state pins for the outputs that PHYs share.`,
    '`default_nettype none',
    `module ${top}_pins (`,
    pins.map((port) => `  ${port.direction} ${type(port)} ${port.name}`).join(',\n'),
    ');',
    ...ports.filter(isInner).map((port) => `  ${type(port)} ${netOf(port)};`),
    `  ${top} core (`,
    ports.map((port) => `    .${port.name}(${netOf(port)})`).join(',\n'),
    '  );',
    ...shared.map(
      (port) => `  assign ${port.name} = ${port.enable} ? ${netOf(port)} : ${port.width}'bz;`,
    ),
    'endmodule',
    '`default_nettype wire',
  ];
}

function vhdl(top: string, ports: readonly WrappedPort[]): string[] {
  const type = ({ width }: WrappedPort): string =>
    width > 1 ? `std_logic_vector(${width - 1} downto 0)` : 'std_logic';
  const released = ({ width }: WrappedPort): string => (width > 1 ? "(others => 'Z')" : "'Z'");
  const mode = { input: 'in', output: 'out' };
  const pins = ports.filter(({ isEnable }) => !isEnable);
  const shared = pins.filter(({ enable }) => enable !== undefined);
  return [
    `-- ${top} with tri-state pins for the outputs that PHYs share.`,
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    `entity ${top}_pins is`,
    '  port (',
    pins.map((port) => `    ${port.name} : ${mode[port.direction]} ${type(port)}`).join(';\n'),
    '  );',
    'end entity;',
    `architecture rtl of ${top}_pins is`,
    ...ports.filter(isInner).map((port) => `  signal ${netOf(port)} : ${type(port)};`),
    'begin',
    `  core : entity work.${top} port map (`,
    ports.map((port) => `    ${port.name} => ${netOf(port)}`).join(',\n'),
    '  );',
    ...shared.map(
      (port) => `  ${port.name} <= ${netOf(port)} when ${port.enable} else ${released(port)};`,
    ),
    'end architecture;',
  ];
}

/** For an instance that is a level 2 PHY on a shared bus: a top named `TOP_pins` round it. */
export function triStateFiles(structure: Structure, top: string, lang: Language): GeneratedFile[] {
  const enables = enablesOf(structure);
  if (enables.size === 0) return [];
  const enableNames = new Set(enables.values());
  const ports = elaborate(posphyModule, structure).top.ports.map(({ name, direction, node }) => ({
    name,
    direction,
    width: node.width,
    enable: enables.get(name),
    isEnable: enableNames.has(name),
  }));
  const [write, extension] = lang === 'vhdl' ? [vhdl, 'vhd'] : [verilog, 'v'];
  return [{ path: `pins/${top}_pins.${extension}`, text: `${write(top, ports).join('\n')}\n` }];
}
