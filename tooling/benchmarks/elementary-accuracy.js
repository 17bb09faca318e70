// The worst error of each elementary function, judged by MPFR. It needs python3-gmpy2.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Random, range } from '@ip/common';
import { cornerOperands, elementaryFunctions, randomOperands } from '@ip/elementary';
import { bf16, f16, f32, f64, widthOf } from '@ip/float';

const judge = fileURLToPath(
  new URL('../../packages/float/elementary/mpfr-judge.py', import.meta.url),
);
const operandCount = Number(process.env.IPCORE_OPERANDS ?? 1_000_000);
const names = process.env.IPCORE_FUNCTIONS?.split(',') ?? Object.keys(elementaryFunctions);
const BATCH = 50_000;

/** Pairs of a way with subnormals and a list of cases. Each way gets half of the seeded ones. */
function* batches(subject, format) {
  const random = new Random(1);
  for (const subnormals of ['flush', 'ieee']) {
    if (subject.operandCount * widthOf(format) <= 16) {
      yield [subnormals, range(2 ** 16).map((bits) => [BigInt(bits)])];
      continue;
    }
    yield [subnormals, cornerOperands(format, subject.operandCount)];
    for (let left = Math.ceil(operandCount / 2); left > 0; left -= BATCH) {
      const cases = range(Math.min(left, BATCH)).map(() => randomOperands(subject, format, random));
      yield [subnormals, cases];
    }
  }
}

function worstError(name, format) {
  const subject = elementaryFunctions[name];
  let worst = 0;
  for (const [subnormals, cases] of batches(subject, format)) {
    const lines = cases.map((operands) => {
      const { bits, flags } = subject.model({ format, subnormals }, ...operands);
      return [...operands, bits, flags].map((value) => value.toString(16)).join(' ');
    });
    const args = [name, format.exponentWidth, format.mantissaWidth, subnormals].map(String);
    const report = execFileSync('/usr/bin/python3', [judge, ...args], { input: lines.join('\n') });
    const { faults, worstUlp } = JSON.parse(report.toString());
    if (faults.length > 0) throw new Error(`${args.join(' ')} is wrong:\n${faults.join('\n')}`);
    worst = Math.max(worst, worstUlp);
  }
  return worst;
}

/** Stops at the first result that is not faithful, or has the wrong flags. */
export function floatAccuracy() {
  if (!(operandCount > 0)) throw new Error('IPCORE_OPERANDS must be a positive number');
  const unknown = names.find((name) => !Object.hasOwn(elementaryFunctions, name));
  if (unknown !== undefined) throw new Error(`IPCORE_FUNCTIONS: there is no function ${unknown}`);

  return names.map((name) => {
    const errors = Object.entries({ f16, bf16, f32, f64 }).map(([label, format]) => [
      `${label}, ulp`,
      worstError(name, format),
    ]);
    return { function: name, ...Object.fromEntries(errors) };
  });
}
