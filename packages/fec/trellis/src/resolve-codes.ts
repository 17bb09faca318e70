import { ParameterRefusal, quoted, suggestion } from '@ip/common';
import { checkedValue, type Param } from '@ip/core';
import type { Code } from './code.js';
import { codeSetParams, type CodeParams, type CodeSet } from './params.js';
import { codePresets } from './presets.js';
import { resolveCode } from './resolve-code.js';

/** What follows from a core's code parameters. */
export interface Codes {
  /** In the order of `sel_code`. */
  readonly codes: readonly Code[];
  readonly maxConstraintLength: number;
  /** The most coded bits in a step. */
  readonly maxOutputs: number;
  readonly hasTcm: boolean;
}

type Field = keyof typeof codeSetParams;

const fields = Object.keys(codeSetParams) as Field[];

/** A set with polynomials of its own takes no inversion or puncturing that was meant for others. */
function inherits(set: CodeSet | string, field: Field): boolean {
  if (typeof set === 'string' || set[field] !== undefined) return false;
  return set.polynomials === undefined || (field !== 'invert' && field !== 'puncture');
}

function resolveSet(set: CodeSet | string, params: CodeParams): Code {
  if (typeof set === 'string') {
    if (Object.hasOwn(codePresets, set)) return resolveCode(codePresets[set]);
    const advice = suggestion(set, Object.keys(codePresets));
    throw new ParameterRefusal(quoted(set), `there is no such preset; ${advice}`);
  }
  for (const [name, value] of Object.entries(set)) {
    if (!Object.hasOwn(codeSetParams, name)) {
      const advice = suggestion(name, fields);
      throw new ParameterRefusal(quoted(name), `a code set has no such field; ${advice}`);
    }
    const param: Param = codeSetParams[name as Field];
    if (value !== undefined && value !== null) checkedValue(name, param, value);
  }
  const entries = fields.map((field) => [field, inherits(set, field) ? params[field] : set[field]]);
  const given = Object.fromEntries(entries.filter(([, value]) => value !== null)) as CodeSet;
  return resolveCode(given, params.polynomialRadix);
}

function resolveSets(sets: readonly (CodeSet | string)[], params: CodeParams): Code[] {
  for (const field of fields) {
    const isDefault = String(params[field]) === String(codeSetParams[field].default);
    if (isDefault || sets.some((set) => inherits(set, field))) continue;
    throw new ParameterRefusal(field, 'none of codeSets would use it; give it inside a code set');
  }
  return sets.map((set, index) => {
    try {
      return resolveSet(set, params);
    } catch (error) {
      if (!(error instanceof ParameterRefusal)) throw error;
      throw new ParameterRefusal('codeSets', `set ${index}: ${error.message}`);
    }
  });
}

/** Applies the rules between the code parameters. Spread the result into a core's config. */
export function resolveCodes(params: CodeParams): Codes {
  const codes =
    params.codeSets === undefined
      ? [resolveCode(params, params.polynomialRadix)]
      : resolveSets(params.codeSets, params);
  const maxConstraintLength = Math.max(...codes.map((code) => code.constraintLength));
  if (params.maxBlock < maxConstraintLength) {
    const least = `at least the constraint length, ${maxConstraintLength}`;
    throw new ParameterRefusal('maxBlock', `found ${params.maxBlock}, but it must be ${least}`);
  }
  return {
    codes,
    maxConstraintLength,
    maxOutputs: Math.max(...codes.map((code) => code.polynomials.length)),
    hasTcm: codes.some((code) => code.mode === 'tcm'),
  };
}
