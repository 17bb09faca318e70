// The site is no part of the usual build, so its own code is compiled only here.
import { build, install, node, quietly } from './steps.js';

install();
build();
quietly('pnpm', ['--filter', '@ip/docs', 'compile']);
node('apps/docs/dist/main.js', process.argv.slice(2));
