import { literal, type TypeMark, type VectorType } from './syntax.js';

/** A VHDL expression, exactly as wide as its node. One bit is always a `std_logic`. */
export interface Value {
  readonly code: string;
  readonly type: TypeMark;
  /** Its outermost operator; undefined if it needs no brackets as an operand. */
  readonly operator?: string;
  /** Set for a literal, which has no type until its context gives it one. */
  readonly constant?: { readonly value: bigint; readonly width: number };
}

/** A choice among values, which VHDL allows only as the whole of an assignment. */
export interface Choice {
  /** What `with ... select` looks at; without it, each `when` is a condition. */
  readonly selector?: string;
  readonly arms: readonly { readonly value: Value; readonly when: string }[];
  readonly otherwise: Value;
}

export function typeFor(width: number, signed: boolean): TypeMark {
  if (width === 1) return 'std_logic';
  return signed ? 'signed' : 'unsigned';
}

export function constant(value: bigint, width: number, signed = false): Value {
  return { code: literal(value, width), type: typeFor(width, signed), constant: { value, width } };
}

/** The same bits as another type, for a place that expects that type. */
export function converted(value: Value, type: TypeMark): Value {
  if (value.constant !== undefined && type === 'signed') {
    const { width, value: bits } = value.constant;
    if (width < 32) return { code: `to_signed(${BigInt.asIntN(width, bits)}, ${width})`, type };
  }
  if (value.type === 'std_logic' && type !== 'std_logic') {
    return { code: `${type}'(0 => ${value.code})`, type };
  }
  if (value.type === type || value.constant !== undefined) return { ...value, type };
  return { code: `${type}(${value.code})`, type };
}

/** Like `converted`, for a place that would leave the type of a literal open. */
export function typed(given: Value, type = given.type): Value {
  const value = converted(given, type);
  return value.constant === undefined ? value : { code: `${type}'(${value.code})`, type };
}

/** The type in which two vectors meet, where their sign makes no difference. */
export function commonType(values: readonly Value[]): VectorType {
  const types = values.filter((value) => value.constant === undefined).map(({ type }) => type);
  return types.includes('signed') && !types.includes('unsigned') ? 'signed' : 'unsigned';
}

export function bracketed({ code, operator }: Value): string {
  return operator === undefined ? code : `(${code})`;
}

export function integerOf(value: Value): string {
  if (value.constant !== undefined) return String(value.constant.value);
  return `to_integer(${typed(value, 'unsigned').code})`;
}

/** The lines of a concurrent assignment. */
export function assignment(target: Value, source: Value | Choice): string[] {
  const code = (value: Value): string => converted(value, target.type).code;
  if (!('arms' in source)) return [`${target.code} <= ${code(source)};`];

  const { selector, arms, otherwise } = source;
  const head = `${selector === undefined ? '' : `with ${selector} select `}${target.code} <=`;
  const [joint, end] = selector === undefined ? [' else', ';'] : [',', ' when others;'];
  const parts = [
    ...arms.map(({ value, when }) => `${code(value)} when ${when}${joint}`),
    code(otherwise) + end,
  ];
  return arms.length === 1 ? [[head, ...parts].join(' ')] : [head, ...parts.map((p) => `  ${p}`)];
}
