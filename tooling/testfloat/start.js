import { build, install, node } from '../bootstrap/steps.js';

install();
build();
node('tooling/testfloat/main.js', process.argv.slice(2));
