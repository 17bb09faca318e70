import type { GeneratedFile } from '@ip/core';
import { verilogSyntax } from '@ip/hdl';
import { fileOf, type Subject } from './subject.js';
import { comment } from './text.js';

const { bitRange, commaList, indent } = verilogSyntax;

/** The top module with its ports and no contents. */
export function blackBox({ core, name, ports }: Subject): GeneratedFile {
  const note = `The ports of ${name}, to compile in place of its sources and never beside them.`;
  const declared = ports.map(
    (port) => `${port.direction.padEnd(6)} wire ${bitRange(port.node.width)}${port.name}`,
  );
  return fileOf(`${name}_bb.v`, [
    ...verilogSyntax.comment(`${note}\n\n${core.header}`),
    '',
    '(* black_box, syn_black_box = 1, blackbox *)',
    `module ${name} (`,
    ...indent(commaList(declared)),
    ');',
    'endmodule',
  ]);
}

const vhdlType = (width: number): string =>
  width === 1 ? 'std_logic' : `std_logic_vector(${width - 1} downto 0)`;

/** A package with the component declaration, for VHDL that instantiates the core. */
export function vhdlComponent({ core, name, ports }: Subject): GeneratedFile {
  const column = Math.max(...ports.map((port) => port.name.length));
  const declared = ports.map((port, index) => {
    const mode = port.direction === 'input' ? 'in ' : 'out';
    const end = index < ports.length - 1 ? ';' : '';
    return `      ${port.name.padEnd(column)} : ${mode} ${vhdlType(port.node.width)}${end}`;
  });
  return fileOf(`${name}_component.vhd`, [
    ...comment('--', `The component declaration of ${name}.`, '', core.header),
    '',
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    '',
    `package ${name}_component is`,
    `  component ${name} is`,
    '    port (',
    ...declared,
    '    );',
    '  end component;',
    'end package;',
  ]);
}
