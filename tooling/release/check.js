// Tries the packages as their users will get them. It publishes nothing.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build, install } from '../bootstrap/steps.js';
import { root } from '../config/workspace.js';
import { installProject } from './project.js';
import { useCli } from './use-cli.js';
import { unwantedWith, useCore } from './use-core.js';

const maxCoreMegabytes = 10;

async function step(title, action) {
  const start = performance.now();
  const note = await action();
  console.log(`${title}: ${note} (${Math.round((performance.now() - start) / 1000)} s)`);
}

async function checkTarballs(scratch, id) {
  install();
  build({ types: true });
  // This needs publint, which a new checkout has only now.
  const { contentProblems, lintProblems, pack } = await import('./tarballs.js');
  const tarballs = pack(scratch);
  const specs = Object.fromEntries(
    tarballs.map(({ manifest, path }) => [manifest.name, `file:${path}`]),
  );
  const installPacked = (folder, name) => {
    assert(name in specs, `${name} is not among the packed packages`);
    return installProject(folder, { [name]: specs[name] }, specs);
  };

  await step('Contents and publint', async () => {
    const linted = await Promise.all(tarballs.map(lintProblems));
    const problems = [...tarballs.flatMap(contentProblems), ...linted.flat()];
    if (problems.length > 0) throw new Error(problems.join('\n'));
    return `${tarballs.length} tarballs`;
  });

  await step(`@ip/${id} from JavaScript and TypeScript`, () => {
    const project = join(scratch, 'core');
    const { names, megabytes } = installPacked(project, `@ip/${id}`);
    const unwanted = unwantedWith(id, names);
    assert(unwanted.length === 0, `@ip/${id} brings ${unwanted.join(', ')}`);
    assert(megabytes < maxCoreMegabytes, `${megabytes} MB is over ${maxCoreMegabytes} MB`);
    useCore(project, id);
    return `${megabytes.toFixed(1)} MB`;
  });

  await step('ipcore from its tarball', async () => {
    const project = join(scratch, 'cli');
    const { megabytes } = installPacked(project, '@ip/cli');
    await useCli(project);
    return `${megabytes.toFixed(1)} MB`;
  });
}

async function checkGit(scratch) {
  await step('ipcore from the last commit, by git', async () => {
    const project = join(scratch, 'git');
    const { megabytes } = installProject(project, { ipcore: `git+${pathToFileURL(root).href}` });
    await useCli(project);
    return `${megabytes.toFixed(1)} MB`;
  });
}

const scratch = mkdtempSync(join(tmpdir(), 'ipcore-release-'));
try {
  const options = { core: { type: 'string', default: 'fir' }, git: { type: 'boolean' } };
  const { values } = parseArgs({ options });
  await (values.git ? checkGit(scratch) : checkTarballs(scratch, values.core));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
