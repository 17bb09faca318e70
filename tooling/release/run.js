import { spawnSync } from 'node:child_process';

// `npm run` passes down settings and a PATH that point into the checkout, which a user would lack.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package_|lifecycle_|config_local_prefix)|INIT_CWD|NODE_PATH)/.test(name),
  ),
);
env.PATH = process.env.PATH.split(':')
  .filter((folder) => !folder.endsWith('node_modules/.bin'))
  .join(':');

/** Runs a program in `cwd` and returns what it printed; throws with its output if it fails. */
export function run(cwd, command, ...args) {
  const limits = { maxBuffer: 1 << 28, timeout: 900_000 };
  const result = spawnSync(command, args, { cwd, env, encoding: 'utf8', ...limits });
  if (result.status === 0) return result.stdout;
  const cause = result.error?.message ?? result.stdout + result.stderr;
  throw new Error(`${[command, ...args].join(' ')} failed:\n${cause}`);
}
