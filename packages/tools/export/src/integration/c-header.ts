import { Refusal } from '@ip/common';
import type { AddressMap, GeneratedFile, MappedField, MappedRegister } from '@ip/core';
import { maskOf, resetBits, resetsAlike, upperName, wordBytes } from './registers.js';
import { bundlesOf, fileOf, type Subject } from './subject.js';
import { cComment, hex } from './text.js';

const accessWords: Record<MappedField['access'], string> = {
  readWrite: 'read and write',
  readOnly: 'read only',
  writeOnly: 'write only',
  writeOneToClear: 'write 1 to clear',
  pulse: 'write 1 for a pulse',
  constant: 'constant',
};

const literal = (value: number | bigint, isLong = false): string =>
  `${hex(value)}${isLong || value > 0xffff_ffff ? 'ull' : 'u'}`;

function fieldLines(prefix: string, field: MappedField, map: AddressMap): string[] {
  const { offset, width, signed, access, doc } = field;
  const name = `${prefix}_${upperName(field.name)}`;
  const lines = [
    cComment(`${doc} (${signed ? 'signed, ' : ''}${accessWords[access]})`),
    `#define ${name}_SHIFT ${offset}`,
    `#define ${name}_WIDTH ${width}`,
  ];
  // C has no wider literal.
  if (offset + width > 64) return lines;

  // The complement of a short mask would clear the upper half of a long word.
  const isLong = map.dataWidth > 32;
  lines.push(`#define ${name}_MASK ${literal(maskOf(field), isLong)}`);
  const resets = field.resets.map((_, index) => literal(resetBits(field, index)!, isLong));
  if (!resetsAlike(field)) lines.push(`#define ${name}_RESETS { ${resets.join(', ')} }`);
  else if (resets.length > 0) lines.push(`#define ${name}_RESET ${resets[0]}`);
  return lines;
}

function registerLines(prefix: string, register: MappedRegister, map: AddressMap): string[] {
  const { offset, stride, count, isArray } = register;
  const name = `${prefix}_${upperName(register.name)}`;
  const address = (suffix: string, scale: number): string => {
    const first = literal(offset * scale, (offset + count * stride) * scale > 2 ** 32);
    if (!isArray) return `#define ${name}_${suffix} ${first}`;
    return `#define ${name}_${suffix}(i) (${first} + ${literal(stride * scale)} * (i))`;
  };
  return [
    '',
    cComment(register.doc),
    address('WORD', 1),
    address('OFFSET', wordBytes(map)),
    ...(isArray ? [`#define ${name}_COUNT ${count}`] : []),
    ...register.fields.flatMap((field) => fieldLines(name, field, map)),
  ];
}

/** Field `b_c` of register `a` and field `c` of register `a_b` come to the same name. */
function checkMacros(map: AddressMap, lines: readonly string[]): void {
  const seen = new Set<string>();
  for (const macro of lines.flatMap((line) => /(?<=^#define )\w+/.exec(line) ?? [])) {
    if (seen.has(macro)) throw new Refusal(`register map ${map.name} would define ${macro} twice`);
    seen.add(macro);
  }
}

export function cHeader({ core, name, ports }: Subject, map: AddressMap): GeneratedFile {
  const prefix = upperName(`${name}_${map.name}`);
  const isOnAxi = bundlesOf(ports).some(({ protocol }) => protocol === 'axi4-lite');
  const addresses = isOnAxi
    ? 'An OFFSET is the address on AXI4-Lite, in bytes. A WORD is the same place in words.'
    : 'A WORD is what the address pins take. An OFFSET is the same place in bytes.';
  const lines = [
    cComment(`The ${map.name} registers of ${name}.`),
    cComment(addresses),
    cComment(core.header),
    '',
    `#ifndef ${prefix}_H`,
    `#define ${prefix}_H`,
    '',
    `#define ${prefix}_WORD_BYTES ${wordBytes(map)}`,
    ...map.layout.flatMap((register) => registerLines(prefix, register, map)),
    '',
    '#endif',
  ];
  checkMacros(map, lines);
  return fileOf(`${name}_${map.name}.h`, lines);
}
