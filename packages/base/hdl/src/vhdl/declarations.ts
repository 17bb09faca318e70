import { clog2 } from '@ip/common';
import type { MemoryGraph, RegisterNode } from '../graph/graph.js';
import type { Expressions } from './expressions.js';
import type { Names } from './names.js';
import { list, literal, statement, stringLiteral, subtype } from './syntax.js';
import { converted } from './values.js';

export function registerDeclaration(x: Expressions, node: RegisterNode): string {
  const { code, type } = x.declared(node);
  const initial = node.initial && converted(x.of(node.initial, node.name), type).code;
  return `signal ${code} : ${subtype(node.width, type)}${initial === undefined ? '' : ` := ${initial}`};`;
}

function arrayType(name: string, { width, depth }: MemoryGraph): string[] {
  const head = `type ${name} is array (0 to ${depth - 1}`;
  const tail = `) of ${subtype(width, 'unsigned')};`;
  const spare = 2 ** clog2(depth) - depth;
  if (spare === 0) return [head + tail];
  return [
    '-- A simulator gets spare words, since even an unused address past the end would stop it.',
    head,
    '  -- pragma translate_off',
    `  + ${spare}`,
    '  -- pragma translate_on',
    tail,
  ];
}

/** A simulator spends a byte on each bit of a variable, but a hundred or more on one of a signal. */
function variableDeclaration(names: Names, { name, width, depth }: MemoryGraph): string[] {
  const [type, word] = [names.unique(`${name}_type`), names.unique(`${name}_word`)];
  const put = `procedure put(index : natural; value : ${word})`;
  const get = `impure function get(index : natural; writes : boolean) return ${word}`;
  return [
    `subtype ${word} is ${subtype(width, 'unsigned')};`,
    `type ${type} is protected`,
    `  ${put};`,
    `  ${get};`,
    'end protected;',
    `type ${type} is protected body`,
    `  type cell_array is array (0 to ${depth - 1}) of ${word};`,
    '  variable cells : cell_array;',
    `  ${put} is`,
    '  begin',
    '    cells(index) := value;',
    '  end;',
    `  ${get} is`,
    '  begin',
    `    return cells(index mod ${depth});`,
    '  end;',
    'end protected body;',
    `shared variable ${names.of(name)} : ${type};`,
    `signal ${names.writesOf(name)} : boolean;`,
  ];
}

export function memoryDeclaration(names: Names, memory: MemoryGraph): string[] {
  if (memory.isExternal) return variableDeclaration(names, memory);
  const { name, width, initial } = memory;
  const type = names.unique(`${name}_type`);
  const object = `${names.of(name)} : ${type}`;
  if (initial === undefined) return [...arrayType(type, memory), `signal ${object};`];

  // A ROM is a signal too: tools look for attributes on signals, and GHDL infers none otherwise.
  const listed = initial.slice(0, initial.findLastIndex((word) => word !== 0n) + 1);
  const words = listed.map((word, index) => `${index} => ${literal(word, width)}`);
  const head = `signal ${object} :=`;
  const contents = list(head, [...words, `others => ${literal(0n, width)}`], ',');
  return [...arrayType(type, memory), ...statement(contents)];
}

/** Each attribute is declared once: a boolean, unless it is given text anywhere. */
export function attributeDeclarations(
  names: Names,
  items: readonly (RegisterNode | MemoryGraph)[],
): string[] {
  const uses = items.flatMap(({ name, attributes }) =>
    Object.entries(attributes).map(([key, value]) => ({ key, value, target: names.of(name) })),
  );
  const textual = new Set(uses.filter(({ value }) => value !== true).map(({ key }) => key));
  return [
    ...Array.from(
      new Set(uses.map(({ key }) => key)),
      (key) => `attribute ${key} : ${textual.has(key) ? 'string' : 'boolean'};`,
    ),
    ...uses.map(({ key, value, target }) => {
      const code = textual.has(key) ? stringLiteral(String(value)) : 'true';
      return `attribute ${key} of ${target} : signal is ${code};`;
    }),
  ];
}
