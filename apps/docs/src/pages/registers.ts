import { Refusal } from '@ip/common';
import type { AddressMap, Core, MappedField, MappedRegister, Values } from '@ip/core';
import { describe } from '@ip/editor/reference';
import { blocks, code, plain, table } from './markdown.js';

const accessNames: Record<MappedField['access'], string> = {
  readWrite: 'read, write',
  readOnly: 'read',
  writeOnly: 'write',
  writeOneToClear: 'write 1 to clear',
  pulse: 'pulse',
  constant: 'constant',
};

const hex = (value: number | bigint): string => `0x${value.toString(16)}`;

/** Ways to configure a core, the plainest first: defaults, presets, and one choice changed. */
function candidatesOf(core: Core): [label: string, values: Values][] {
  const changes = describe(core).fields.flatMap(({ name, kind, words }) =>
    // The later words of a choice tend to switch on more.
    (kind === 'flag' ? ['true', 'false'] : words.toReversed()).map((word): [string, Values] => [
      code(`${name}=${word}`),
      { [name]: core.param(name).fromText(word) },
    ]),
  );
  const presets = core.presetNames.map((name): [string, Values] => [
    `the preset ${code(name)}`,
    core.preset(name),
  ]);
  return [['the defaults', {}], ...presets, ...changes];
}

function mapsWith(core: Core, values: Values): readonly AddressMap[] {
  try {
    return core.declaration.registerMaps?.(core.configure(values).config) ?? [];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

function resetText({ resets, width }: MappedField): string {
  if (resets.length === 0) return 'none';
  return new Set(resets).size > 1 ? 'differs' : code(hex(BigInt.asUintN(width, resets[0]!)));
}

function rowsOf({ name, offset, isArray, count, stride, fields, doc }: MappedRegister): string[][] {
  const step = stride === 1 ? 'i' : `${stride}i`;
  const place = isArray ? [`${hex(offset)} + ${step}`, `${name}[${count}]`] : [hex(offset), name];
  return fields.map((field, index) => [
    ...place.map((text) => (index === 0 ? code(text) : '')),
    code(field.name),
    field.width === 1 ? `${field.offset}` : `${field.offset + field.width - 1}:${field.offset}`,
    accessNames[field.access] + (field.signed ? '; signed' : ''),
    resetText(field),
    plain([...new Set([index === 0 ? doc : '', field.doc])].filter(Boolean).join('. ')),
  ]);
}

function mapText({ name, dataWidth, layout }: AddressMap): string {
  const columns = ['Address', 'Register', 'Field', 'Bits', 'Access', 'Reset', 'Meaning'];
  return blocks(
    `${code(name)} has words of ${dataWidth} bits, and addresses count words.`,
    table(columns, layout.flatMap(rowsOf)),
  );
}

/** Empty for a core that has no registers. */
export function registersText(core: Core): string {
  if (!('registerMaps' in core.declaration)) return '';
  const files = '`generate` writes the map of your own parameters as a C header and an SVD file.';
  for (const [label, values] of candidatesOf(core)) {
    const maps = mapsWith(core, values);
    if (maps.length > 0) return blocks(`With ${label}. ${files}`, ...maps.map(mapText));
  }
  return `Only some parameters give it registers. ${files}`;
}
