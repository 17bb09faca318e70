import { build, install, node } from './steps.js';

install();
build({ types: true });
node('node_modules/vitest/vitest.mjs', ['run', ...process.argv.slice(2)]);
