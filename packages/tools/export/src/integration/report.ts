import { counted } from '@ip/common';
import type { AddressMap, GeneratedFile } from '@ip/core';
import { describeCrossing, type CrossingPaths } from './crossing-paths.js';
import { fileOf, type Subject } from './subject.js';
import { facts } from './template.js';

const mostCrossings = 20;

function section(title: string, lines: readonly string[]): string[] {
  return ['', title, ...(lines.length > 0 ? lines : ['none']).map((line) => `  ${line}`)];
}

function portLines({ ports }: Subject): string[] {
  const column = Math.max(...ports.map(({ name }) => name.length));
  return ports.map(({ name, direction, node, kind, root, activeLow, member }) => {
    const notes = [
      kind === 'clock' ? 'clock' : `on ${root ?? 'no clock'}`,
      kind === 'reset' && `reset, active ${activeLow ? 'low' : 'high'}`,
      member && `${member.role} of ${member.bundle}`,
    ];
    const size = `${direction.padEnd(6)} ${String(node.width).padStart(4)}`;
    return `${name.padEnd(column)}  ${size}  ${notes.filter(Boolean).join(', ')}`;
  });
}

function mapLine({ name, dataWidth, layout }: AddressMap): string {
  const words = layout.reduce((sum, { count }) => sum + count, 0);
  return `${name}: ${counted(words, 'register')} of ${dataWidth} bits`;
}

/** A page for a reviewer. Its figures are the core's own claims: no synthesis is run for it. */
export function report(
  subject: Subject,
  crossings: readonly CrossingPaths[],
  maps: readonly AddressMap[],
): GeneratedFile {
  const { core, name } = subject;
  const { multipliers } = core.declaration.resources(core.config);
  const unlisted = crossings.length - mostCrossings;
  return fileOf(`${name}_report.txt`, [
    `${name}: ${core.declaration.summary}`,
    core.header,
    `Its parameters are in ${name}.json, and its sources are listed in ${name}.f.`,
    ...section('Figures', [...facts(core), `multipliers: at most ${multipliers}`]),
    ...section('Ports', portLines(subject)),
    ...section('Clock crossings', [
      ...crossings.slice(0, mostCrossings).map(describeCrossing),
      ...(unlisted > 0 ? [`and ${unlisted} more, in ${name}.sdc and ${name}.xdc`] : []),
    ]),
    ...section('Register maps', maps.map(mapLine)),
  ]);
}
