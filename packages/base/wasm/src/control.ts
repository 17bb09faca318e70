import { Code, typeCodes, withImmediate, writeBytes } from './code.js';
import type { CodeType, I32, Statement, ValueType } from './code.js';
import type { Writer } from './writer.js';

/** Where a branch goes: past the end of a `block`, or back to the start of a `loop`. */
export interface Label {
  readonly kind: 'label';
}

/** For each function being written, the nesting level of its open labels. */
const openLabels = new WeakMap<Writer, Map<Label, number>>();

function labelsOf(writer: Writer): Map<Label, number> {
  if (!openLabels.has(writer)) openLabels.set(writer, new Map());
  return openLabels.get(writer)!;
}

function writeOpening(writer: Writer, [label, type]: readonly [Label, CodeType]): void {
  const labels = labelsOf(writer);
  labels.set(label, labels.size);
  writer.byte(typeCodes[type]);
}

function writeClosing(writer: Writer, label: Label): void {
  labelsOf(writer).delete(label);
}

function writeDepth(writer: Writer, label: Label): void {
  const labels = labelsOf(writer);
  const level = labels.get(label);
  if (level === undefined) throw new Error('a branch lies outside the block that it names');
  writer.unsigned(labels.size - 1 - level);
}

function writeTable(writer: Writer, labels: readonly Label[]): void {
  writer.unsigned(labels.length - 1);
  for (const label of labels) writeDepth(writer, label);
}

function structured<T extends CodeType>(
  opcode: number,
  type: T,
  body: (label: Label) => Statement | readonly (Statement | Code)[],
  condition?: I32,
): Code<T> {
  const label: Label = { kind: 'label' };
  const opening = withImmediate(opcode, writeOpening, [label, type] as const, condition);
  return withImmediate(0x0b, writeClosing, label, opening, body(label));
}

const otherwiseMark = new Code<'void'>(0x05);

export function block(body: (end: Label) => Statement): Code<'void'> {
  return structured(0x02, 'void', body);
}

/** Runs once unless the body branches to `start`. */
export function loop(body: (start: Label) => Statement): Code<'void'> {
  return structured(0x03, 'void', body);
}

export function when(condition: I32, then: Statement, otherwise?: Statement): Code<'void'> {
  const body = otherwise === undefined ? then : [then, otherwiseMark, otherwise];
  return structured(0x04, 'void', () => body, condition);
}

/** Like `select`, but evaluates only the chosen value. */
export function choose<T extends ValueType>(
  type: T,
  condition: I32,
  then: Code<T>,
  otherwise: Code<T>,
): Code<T> {
  return structured(0x04, type, () => [then, otherwiseMark, otherwise], condition);
}

/** Runs the statements, then gives the value. */
export function after<T extends ValueType>(statements: Statement, value: Code<T>): Code<T> {
  const nop = 0x01;
  return new Code(nop, statements, value);
}

/** Evaluates both values, and the condition last. */
export function select<T extends ValueType>(
  condition: I32,
  then: Code<T>,
  otherwise: Code<NoInfer<T>>,
): Code<T> {
  return new Code(0x1b, [then, otherwise], condition);
}

export function br(label: Label): Code<'void'> {
  return withImmediate(0x0c, writeDepth, label);
}

export function brIf(label: Label, condition: I32): Code<'void'> {
  return withImmediate(0x0d, writeDepth, label, condition);
}

export function brTable(index: I32, labels: readonly Label[], otherwise: Label): Code<'void'> {
  return withImmediate(0x0e, writeTable, [...labels, otherwise], index);
}

/** Tests the condition before each pass. */
export function whileLoop(condition: I32, body: Statement): Code<'void'> {
  return when(
    condition,
    loop((start) => [body, brIf(start, condition)]),
  );
}

export function ret(value?: Code<ValueType>): Code<'void'> {
  return new Code(0x0f, value);
}

export function drop(value: Code<ValueType>): Code<'void'> {
  return new Code(0x1a, value);
}

export function unreachable(): Code<'void'> {
  return new Code(0x00);
}

/** The ranges may overlap. */
export function memoryCopy(target: I32, source: I32, bytes: I32): Code<'void'> {
  return withImmediate(0xfc, writeBytes, [10, 0, 0], [target, source, bytes]);
}

export function memoryFill(target: I32, byte: I32, bytes: I32): Code<'void'> {
  return withImmediate(0xfc, writeBytes, [11, 0], [target, byte, bytes]);
}
