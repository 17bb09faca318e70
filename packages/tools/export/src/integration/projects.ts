import type { GeneratedFile } from '@ip/core';
import { fileOf, type Subject } from './subject.js';
import { comment, yamlString } from './text.js';

/** Bare paths, since tools do not agree on what a comment is. */
export function fileList({ name, rtl }: Subject): GeneratedFile {
  return fileOf(`${name}.f`, rtl);
}

const languages = {
  verilog: { fileType: 'verilogSource', extension: '.v', simulator: 'icarus' },
  vhdl: { fileType: 'vhdlSource-2008', extension: '.vhd', simulator: 'ghdl' },
} as const;

function fileset(name: string, fileType: string, entries: readonly string[]): string[] {
  return [
    `  ${name}:`,
    `    file_type: ${fileType}`,
    '    files:',
    ...entries.map((entry) => `      - ${entry}`),
  ];
}

/** A FuseSoC core description. The XDC is left out: it must be scoped, which is done in Vivado. */
export function fuseSocCore(subject: Subject): GeneratedFile {
  const { core, name, rtl, testbench, hasConstraints } = subject;
  const { id, version, summary } = core.declaration;
  const { fileType, extension, simulator } = languages[subject.lang];

  // The testbench opens its rows by their bare names, in the folder where it runs.
  const benchEntry = (path: string): string => {
    if (path.endsWith(extension)) return yamlString(path);
    const copy = yamlString(path.slice('tb/'.length));
    return `${yamlString(path)}: { file_type: user, copyto: ${copy} }`;
  };
  const simulation = [
    '  sim:',
    `    default_tool: ${simulator}`,
    '    filesets: [rtl, tb]',
    `    toplevel: ${yamlString(`${name}_tb`)}`,
  ];
  return fileOf(`${name}.core`, [
    'CAPI=2:',
    ...comment('#', core.header),
    `name: ${yamlString(`ipcore:${id}:${name}:${version}`)}`,
    `description: ${yamlString(summary)}`,
    '',
    'filesets:',
    ...fileset('rtl', fileType, rtl.map(yamlString)),
    ...(testbench.length > 0 ? fileset('tb', fileType, testbench.map(benchEntry)) : []),
    ...(hasConstraints ? fileset('sdc', 'SDC', [yamlString(`${name}.sdc`)]) : []),
    '',
    'targets:',
    '  default:',
    `    filesets: [rtl${hasConstraints ? ', "tool_quartus ? (sdc)"' : ''}]`,
    `    toplevel: ${yamlString(name)}`,
    ...(testbench.length > 0 ? simulation : []),
  ]);
}
