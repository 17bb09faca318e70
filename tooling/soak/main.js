// `rows/CORE.js` lists a core's runs as { label, params, trial, problem }. A run must be flawless,
// unless it has a `problem` function, which says what is wrong with its report, if anything is.
import { readdirSync } from 'node:fs';
import { loadCore } from '@ip/catalog';
import { driveLink, isFlawless, reportRows } from '@ip/link';

const packets = 100_000;
const known = readdirSync(new URL('rows', import.meta.url)).map((name) => name.slice(0, -3));
const ids = process.argv.length > 2 ? process.argv.slice(2) : known;
if (!ids.every((id) => known.includes(id))) {
  console.error(`Usage: npm run soak -- [CORE]...\nThe cores are ${known.join(', ')}.`);
  process.exit(2);
}

const flaw = (report) => (isFlawless(report) ? undefined : 'not every packet arrived as sent');

for (const id of ids) {
  const core = await loadCore(id);
  const { default: rows } = await import(`./rows/${id}.js`);
  for (const { label, params, trial = {}, problem = flaw } of rows) {
    const start = performance.now();
    const traffic = { packets, ...trial.traffic };
    const report = driveLink(core.configure(params), { ...trial, traffic });
    const seconds = ((performance.now() - start) / 1000).toFixed(1);

    const found = report.hung ? 'the link hung' : problem(report);
    if (found !== undefined) process.exitCode = 1;
    console.log(
      `${found === undefined ? 'ok' : `FAILED (${found})`} ${id}, ${label}: ${seconds} s`,
    );
    for (const [name, value] of reportRows(report)) {
      if (value !== '0') console.log(`  ${name.padEnd(24)} ${value}`);
    }
  }
}
