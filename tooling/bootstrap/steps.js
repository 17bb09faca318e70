// Runs before anything is installed, so it may import only Node's own modules.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, workspacePackages } from '../config/workspace.js';

const env = {
  ...process.env,
  PATH: join(root, 'node_modules', '.bin') + delimiter + process.env.PATH,
  TURBO_TELEMETRY_DISABLED: '1',
  TURBO_NO_UPDATE_NOTIFIER: '1',
};

function exitOnFailure({ status, error }) {
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs an installed tool, showing its output only if it fails. */
export function quietly(command, args) {
  // On Windows these tools are batch files, which only a shell can start.
  const shell = process.platform === 'win32';
  const result = spawnSync(command, args, { cwd: root, env, shell, encoding: 'utf8' });
  if (result.status !== 0) console.error(result.stdout ?? '', result.stderr ?? '');
  exitOnFailure(result);
}

/** Runs a script of the workspace with this Node, and stops if it fails. */
export function node(script, args, cwd = root) {
  const command = [join(root, script), ...args];
  exitOnFailure(spawnSync(process.execPath, command, { cwd, env, stdio: 'inherit' }));
}

/** Installs with the pinned pnpm, unless nothing has changed since the last time. */
export function install({ updateLockFile = false } = {}) {
  const stampPath = join(root, 'node_modules', '.installed');
  const stamp = createHash('sha256')
    .update(readFileSync(join(root, 'pnpm-lock.yaml')))
    .update(JSON.stringify(workspacePackages()))
    .digest('hex');
  if (existsSync(stampPath) && readFileSync(stampPath, 'utf8') === stamp) return;

  console.error('Installing dependencies...');
  const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const flags = [`--frozen-lockfile=${!updateLockFile}`, '--config.confirmModulesPurge=false'];
  quietly('npx', ['--yes', packageManager, 'install', ...flags]);
  writeFileSync(stampPath, stamp);
}

/** Builds the packages that are stale. */
export function build({ types = false } = {}) {
  if (!existsSync(join(root, 'apps', 'cli', 'dist'))) console.error('Building...');
  quietly('turbo', ['run', 'build', '--concurrency=100%']);
  if (types) quietly('turbo', ['run', '//#types']);
}
