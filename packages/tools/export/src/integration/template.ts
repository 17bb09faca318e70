import { counted } from '@ip/common';
import type { ConfiguredCore, GeneratedFile } from '@ip/core';
import { verilogSyntax, vhdlSyntax } from '@ip/hdl';

const { bitRange, commaList, comment, indent } = verilogSyntax;

const isScalar = (value: unknown): value is number | bigint | boolean | string =>
  ['number', 'bigint', 'boolean', 'string'].includes(typeof value);

/** The timing and the scalar figures, a line each. */
export function facts({ timing, figures }: ConfiguredCore): string[] {
  const { beats, clocks } = timing.throughput;
  const [most, least] = timing.isBound === true ? ['at most ', 'at least '] : ['', ''];
  return [
    `latency: ${most}${counted(timing.latency, 'clock')} from the first input to the first output`,
    `throughput: ${least}${counted(beats, 'input beat')} in ${counted(clocks, 'clock')}`,
    ...Object.entries(figures).flatMap(([name, { value, doc }]) =>
      isScalar(value) ? [`${name}: ${value} (${doc})`] : [],
    ),
  ];
}

/** An instance of the core to paste into a design, under its timing and its scalar figures. */
export function instantiationTemplate(
  core: ConfiguredCore,
  name = core.defaultName,
): GeneratedFile {
  const { ports } = core;
  const notes = [
    `An instance of ${name}, to paste into a module of your own. Do not compile this file alone.`,
    '',
    core.header,
    '',
    ...facts(core),
  ];
  const connections = commaList(ports.map((port) => `.${port.name}(${port.name})`));
  const column = Math.max(...connections.map(({ length }) => length));
  const described = ports.map(({ direction, width }, index) =>
    `${connections[index]!.padEnd(column)} // ${direction} ${bitRange(width)}`.trimEnd(),
  );
  const lines = [
    ...comment(notes.join('\n')),
    '',
    `${name} ${name}_inst (`,
    ...indent(described),
    ');',
  ];
  return { path: `${name}_inst.v`, text: `${lines.join('\n')}\n` };
}

/** The same in VHDL. It names the component, so it serves for sources in either language. */
export function vhdlTemplate(core: ConfiguredCore, name = core.defaultName): GeneratedFile {
  const { ports } = core;
  const notes = [
    `An instance of ${name}, to paste into an architecture of your own. Do not compile this file alone.`,
    `Compile ${name}_component.vhd, and put this line before your entity:`,
    `  use work.${name}_component.all;`,
    '',
    core.header,
    '',
    ...facts(core),
  ];
  const connections = commaList(ports.map((port) => `${port.name} => ${port.name}`));
  const column = Math.max(...connections.map(({ length }) => length));
  const described = ports.map(({ direction, width }, index) => {
    const mode = direction === 'input' ? 'in ' : 'out';
    return `${connections[index]!.padEnd(column)} -- ${mode} ${vhdlSyntax.subtype(width)}`;
  });
  const lines = [
    ...vhdlSyntax.comment(notes.join('\n')),
    '',
    `${name}_inst : ${name}`,
    ...indent(['port map (', ...indent(described), ');']),
  ];
  return { path: `${name}_inst.vhd`, text: `${lines.join('\n')}\n` };
}
