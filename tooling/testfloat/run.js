import { Refusal } from '@ip/common';
import { batchOperator, portWidth, roundingModes, signBit, widthOf } from '@ip/float';
import { targetOf } from './targets.js';
import { casesIn, vectorFiles } from './vectors.js';

const MOST_FAILURES_KEPT = 10;

/** A subject turns batches of cases into `{ result, flags }`, in order, for some of the files. */
function coreSubjects(target, files, changes, engines) {
  const { core, ports, output = 'result', format } = target;
  const configured = core.configure({
    subnormals: 'ieee',
    flags: true,
    ...target.params,
    ...changes,
  });
  const widths = ports.map((port) => portWidth(configured.config.signature.inputs[port]));
  // An adder's cases serve a subtractor once the second operand is negated.
  const flip = changes.direction === 'sub' ? signBit(format) : 0n;

  function operationOf({ file, line, operands }) {
    const operation = { rm: BigInt(roundingModes.indexOf(file.rounding)) };
    ports.forEach((port, index) => {
      if (operands[index] >> BigInt(widths[index]) !== 0n) {
        throw new Refusal(
          `${file.name}, line ${line}: an operand has more than ${widths[index]} bits`,
        );
      }
      operation[port] = index === 1 ? operands[index] ^ flip : operands[index];
    });
    return operation;
  }
  async function* operationsIn(batches) {
    for await (const cases of batches) yield cases.map(operationOf);
  }

  const settings = Object.entries(changes).map(([name, value]) => ` ${name}=${value}`);
  return engines.map((engine) => ({
    label: `${core.id}${settings.join('')}, ${engine}`,
    files,
    async *answer(batches) {
      const chunks = configured[engine === 'model' ? 'run' : 'simulate'](operationsIn(batches));
      for await (const chunk of chunks)
        yield chunk.map((each) => ({ ...each, result: each[output] }));
    },
  }));
}

function batchSubject({ batch, format, ports }, file) {
  const Patterns = { 16: Uint16Array, 32: Uint32Array, 64: BigUint64Array }[widthOf(format)];
  const element = Patterns === BigUint64Array ? BigInt : Number;
  return {
    label: 'typed arrays',
    files: [file],
    async *answer(batches) {
      const operate = batchOperator(batch, { format, rounding: file.rounding });
      for await (const cases of batches) {
        const column = (index) => Patterns.from(cases, ({ operands }) => element(operands[index]));
        const { bits, flags } = operate(ports.map((_, index) => column(index)));
        yield cases.map((_, at) => ({ result: BigInt(bits[at]), flags: BigInt(flags[at]) }));
      }
    },
  };
}

function subjectsOf(target, files, isThorough) {
  if (target.isExact) return coreSubjects(target, files, {}, ['model', 'RTL']);
  const dynamic = { rounding: 'dynamic' };
  const fixedModes = files.filter(({ rounding }) => isThorough || rounding === 'nearestEven');
  const variants = isThorough ? (target.variants ?? []) : [];
  return [
    ...coreSubjects(target, files, dynamic, ['model', 'RTL']),
    ...fixedModes.flatMap((file) =>
      coreSubjects(target, [file], { rounding: file.rounding }, ['RTL']),
    ),
    ...variants.flatMap((changes) =>
      coreSubjects(target, files, { ...dynamic, ...changes }, ['RTL']),
    ),
    ...(target.batch === undefined ? [] : files.map((file) => batchSubject(target, file))),
  ];
}

/** Returns how many cases the subject answered. */
async function check(subject, operandCount, fail) {
  const waiting = [];
  async function* batches() {
    for (const file of subject.files) {
      for await (const cases of casesIn(file, operandCount)) {
        waiting.push(...cases);
        yield cases;
      }
    }
  }

  let count = 0;
  for await (const answers of subject.answer(batches())) {
    waiting.splice(0, answers.length).forEach(({ file, line, text, result, flags }, index) => {
      const answer = answers[index];
      if (answer.result === result && answer.flags === flags) return;
      const found = [answer.result, answer.flags].map((value) => value.toString(16).toUpperCase());
      fail(`${file.name}, line ${line}: ${text}, but ${subject.label} gives ${found.join(' ')}`);
    });
    count += answers.length;
  }
  if (waiting.length > 0) fail(`${subject.label} left ${waiting.length} cases unanswered`);
  return count;
}

/**
 * Yields `{ name, cases, checks, failed, failures }` for each function in the folder, and
 * `{ name, skipped }` for each file that no core serves. Every case goes to the model, to the RTL
 * with dynamic rounding, and to the typed-array API where that has the function. Rounding to
 * nearest even is also checked as a fixed mode. `isThorough` adds the other fixed modes and
 * architectures.
 */
export async function* runTestFloat(folder, { isThorough = false } = {}) {
  const all = vectorFiles(folder);
  const served = all.filter(({ operation, rounding }) => rounding && targetOf(operation));
  if (served.length === 0) throw new Refusal(`${folder} has no file such as f32_add.rne.txt.gz`);
  for (const { name } of all.filter((file) => !served.includes(file)))
    yield { name, skipped: true };

  for (const name of new Set(served.map(({ operation }) => operation))) {
    const target = targetOf(name);
    const files = served.filter(({ operation }) => operation === name);
    const outcome = { name, cases: 0, checks: 0, failed: 0, failures: [] };
    const fail = (text) => outcome.failed++ < MOST_FAILURES_KEPT && outcome.failures.push(text);
    for (const subject of subjectsOf(target, files, isThorough)) {
      const count = await check(subject, target.ports.length, fail);
      outcome.cases = Math.max(outcome.cases, count);
      outcome.checks += count;
    }
    if (outcome.cases === 0) throw new Refusal(`the files of ${name} hold no case`);
    yield outcome;
  }
}
