// Makes `npm install git+URL` give a working ipcore. npm runs this on every install and link in a
// checkout too, where it must do nothing.
import { cpSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../config/workspace.js';

// npm prepares its temporary clone twice: in an inner install, which it marks, and before packing.
const isNpmsClone = basename(root).startsWith('git-clone');
const isInnerInstall = process.env._PACOTE_NO_PREPARE_ !== undefined;
// pnpm runs this script too, so the install below would start it again without end.
const isUnderWay = process.env.IPCORE_PREPARING !== undefined;

/** npm packs no links, so the CLI's dependencies are copied to where it will look for them. */
function copyDependencies(quietly) {
  const deployed = join(root, 'out');
  const flags = ['--legacy', '--prod', '--config.node-linker=hoisted'];
  quietly('pnpm', ['--filter', '@ip/cli', 'deploy', ...flags, 'out']);
  // A true copy, since npm's packing can stall on hard links. YoWASP's 260 MB would take it minutes.
  cpSync(join(deployed, 'node_modules'), join(root, 'apps', 'node_modules'), {
    recursive: true,
    filter: (path) => !['@yowasp', '.bin', '.pnpm'].includes(basename(path)),
  });
  rmSync(deployed, { recursive: true });
}

if (isNpmsClone && !isInnerInstall && !isUnderWay) {
  process.env.IPCORE_PREPARING = '1';
  // Loaded only now, since it takes its copy of the environment on loading.
  const { build, install, quietly } = await import('./steps.js');
  install();
  build();
  copyDependencies(quietly);
}
