import { build, install, node } from '../bootstrap/steps.js';

install();
build();
node('tooling/soak/main.js', process.argv.slice(2));
