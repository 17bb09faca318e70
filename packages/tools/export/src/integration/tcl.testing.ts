import { runTool } from '@ip/testing';
import { folderWith } from './examples.testing.js';

/** Runs a file after its stubs. They call `record`, and what they record comes back as rows. */
export function runTcl(stubs, text) {
  const main = `proc record {args} { puts [join $args \\t] }\n${stubs}\nsource subject.tcl\n`;
  const printed = runTool(
    'tclsh',
    ['main.tcl'],
    folderWith({ 'main.tcl': main, 'subject.tcl': text }),
  );
  return printed
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
}
