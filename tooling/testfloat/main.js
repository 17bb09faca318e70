import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Refusal } from '@ip/common';
import { runTestFloat } from './run.js';

async function report(folder) {
  let [cases, failed] = [0, 0];
  for await (const outcome of runTestFloat(folder, { isThorough: true })) {
    const { name, skipped, checks, failures = [] } = outcome;
    const counts = `${outcome.cases} cases, ${checks} checks, ${outcome.failed} failed`;
    console.log(`${name.padEnd(16)} ${skipped ? 'skipped: no core has it' : counts}`);
    for (const failure of failures) console.log(`  ${failure}`);
    cases += outcome.cases ?? 0;
    failed += outcome.failed ?? 0;
  }
  console.log(failed === 0 ? `PASS: ${cases} cases` : `FAIL: ${failed} checks of ${cases} cases`);
  return failed === 0 ? 0 : 1;
}

try {
  const [given, ...extra] = process.argv.slice(2);
  if (given === undefined || extra.length > 0)
    throw new Refusal('usage: npm run testfloat -- FOLDER');
  // npm runs a script from the root, wherever it was typed.
  const folder = resolve(process.env.INIT_CWD ?? '.', given);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Refusal(`${given} is not a folder`);
  }
  process.exitCode = await report(folder);
} catch (error) {
  if (!(error instanceof Refusal)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
