import { build, install, node } from './steps.js';

install();
build();
node('tooling/benchmarks/main.js', process.argv.slice(2));
