import { bf16, f16, f32, f64 } from '@ip/float';
import { fpAddSub } from '@ip/fp-add-sub';
import { fpCompare } from '@ip/fp-compare';
import { fpConvert } from '@ip/fp-convert';
import { fpDiv } from '@ip/fp-div';
import { fpFunctions } from '@ip/fp-functions';
import { fpMult } from '@ip/fp-mult';
import { fpSqrt } from '@ip/fp-sqrt';

const floats = new Map(Object.entries({ f16, bf16, f32, f64 }));
const pair = ['dataa', 'datab'];

function comparison(output, signaling) {
  return { core: fpCompare, ports: pair, output, params: { signaling }, isExact: true };
}

// `variants` are other circuits for the same function, and `batch` is its name on typed arrays.
const operations = new Map(
  Object.entries({
    add: {
      core: fpAddSub,
      ports: pair,
      batch: 'add',
      variants: [{ optimize: 'area' }, { direction: 'sub' }],
    },
    sub: { core: fpAddSub, ports: pair, batch: 'subtract', params: { direction: 'sub' } },
    mul: {
      core: fpMult,
      ports: pair,
      batch: 'multiply',
      variants: [{ dedicatedMultiplier: 'no' }],
    },
    div: {
      core: fpDiv,
      ports: pair,
      batch: 'divide',
      variants: [{ optimize: 'area' }, { latency: 6 }],
    },
    sqrt: { core: fpSqrt, ports: ['data'], batch: 'sqrt' },
    mulAdd: { core: fpFunctions, ports: ['a', 'b', 'c'], output: 'q', params: { function: 'fma' } },
    eq: comparison('aeb', false),
    lt: comparison('alb', true),
    le: comparison('aleb', true),
    eq_signaling: comparison('aeb', true),
    lt_quiet: comparison('alb', false),
    le_quiet: comparison('aleb', false),
  }),
);

function integerParams(name) {
  const [, unsigned, width] = /^(u?)i(32|64)$/.exec(name) ?? [];
  return width && { fixedWidth: Number(width), signed: unsigned === '' };
}

function conversionParams(from, to) {
  const [source, target] = [floats.get(from), floats.get(to)];
  if (source && target) {
    const { exponentWidth: outputExponentWidth, mantissaWidth: outputMantissaWidth } = target;
    return { operation: 'floatToFloat', ...source, outputExponentWidth, outputMantissaWidth };
  }
  if (source && integerParams(to))
    return { operation: 'floatToInt', ...source, ...integerParams(to) };
  return (
    target && integerParams(from) && { operation: 'intToFloat', ...target, ...integerParams(from) }
  );
}

/** The core that does one of TestFloat's functions, such as `f32_mul`; undefined if none does. */
export function targetOf(name) {
  const [, from, rest = ''] = /^([^_]+)_(.+)$/.exec(name) ?? [];
  if (rest.startsWith('to_')) {
    const params = conversionParams(from, rest.slice(3));
    return params && { core: fpConvert, ports: ['dataa'], params };
  }
  const [format, operation] = [floats.get(from), operations.get(rest)];
  return (
    format && operation && { ...operation, format, params: { ...format, ...operation.params } }
  );
}
