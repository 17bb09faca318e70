import { demonstrate } from './demo.js';
import { build, install, node } from './steps.js';

install();
build();

const args = process.argv.slice(2);
// npm runs scripts at the root, but paths on the command line mean the folder that the user is in.
if (args.length > 0) node('apps/cli/bin/ipcore.js', args, process.env.INIT_CWD ?? process.cwd());
else demonstrate();
