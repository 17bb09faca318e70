import { range } from '@ip/common';
import type { AddressMap, GeneratedFile, MappedField, MappedRegister } from '@ip/core';
import { verilogSyntax } from '@ip/hdl';
import { maskOf, resetBits, resetsAlike, upperName, wordBytes } from './registers.js';
import { fileOf, type Subject } from './subject.js';
import { hex, xmlText } from './text.js';

const accessNames: Record<MappedField['access'], string> = {
  readWrite: 'read-write',
  readOnly: 'read-only',
  writeOnly: 'write-only',
  writeOneToClear: 'read-write',
  pulse: 'write-only',
  constant: 'read-only',
};

/** The schema fixes the order of elements, so the order of the keys matters. */
const leaves = (values: Readonly<Record<string, string | number>>): string[] =>
  Object.entries(values).map(([tag, value]) => `<${tag}>${xmlText(String(value))}</${tag}>`);

const element = (tag: string, children: readonly string[]): string[] =>
  children.length === 0 ? [] : [`<${tag}>`, ...verilogSyntax.indent(children), `</${tag}>`];

function fieldElement({ name, doc, offset, width, signed, access }: MappedField): string[] {
  return element('field', [
    ...leaves({ name: upperName(name), description: signed ? `${doc} (signed)` : doc }),
    ...leaves({ bitOffset: offset, bitWidth: width, access: accessNames[access] }),
    ...(access === 'writeOneToClear' ? leaves({ modifiedWriteValues: 'oneToClear' }) : []),
  ]);
}

function resetOf({ fields }: MappedRegister, index: number): string[] {
  let [value, mask] = [0n, 0n];
  for (const field of fields) {
    const bits = resetBits(field, index);
    if (bits === undefined) continue;
    value |= bits << BigInt(field.offset);
    mask |= maskOf(field);
  }
  return leaves({ resetValue: hex(value), resetMask: hex(mask) });
}

function registerElements(register: MappedRegister, bytes: number): string[] {
  const { offset, count, stride, fields, doc } = register;
  const one = (suffix: string, index: number, dimensions: string[] = []): string[] =>
    element('register', [
      ...dimensions,
      ...leaves({ name: upperName(register.name) + suffix, description: doc }),
      ...leaves({ addressOffset: hex((offset + index * stride) * bytes) }),
      ...resetOf(register, index),
      ...element('fields', fields.flatMap(fieldElement)),
    ]);

  if (!register.isArray) return one('', 0);
  // An SVD array has one reset value, and only one with no gaps can become an array in C.
  if (!fields.every(resetsAlike)) return range(count).flatMap((index) => one(`${index}`, index));
  return one(stride === 1 ? '[%s]' : '%s', 0, leaves({ dim: count, dimIncrement: stride * bytes }));
}

/** A CMSIS-SVD device whose one peripheral is at address 0. */
export function svdFile({ core, name }: Subject, map: AddressMap): GeneratedFile {
  const { version, summary } = core.declaration;
  const bytes = wordBytes(map);
  const span = hex(2 ** map.addressWidth * bytes);
  const peripheral = element('peripheral', [
    ...leaves({ name: upperName(`${name}_${map.name}`), baseAddress: hex(0) }),
    ...element('addressBlock', leaves({ offset: 0, size: span, usage: 'registers' })),
    ...element(
      'registers',
      map.layout.flatMap((register) => registerElements(register, bytes)),
    ),
  ]);
  return fileOf(`${name}_${map.name}.svd`, [
    '<?xml version="1.0" encoding="utf-8"?>',
    '<device schemaVersion="1.3">',
    ...verilogSyntax.indent([
      ...leaves({ name, version, description: summary, licenseText: core.header }),
      ...leaves({ addressUnitBits: 8, width: 8 * bytes, size: 8 * bytes }),
      ...element('peripherals', peripheral),
    ]),
    '</device>',
  ]);
}
