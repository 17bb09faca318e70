// Loaded into a measured process. Unlike getrusage, this leaves out the peak of its parent.
import { readFileSync } from 'node:fs';

process.on('exit', () => {
  const [, kilobytes] = /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'));
  console.log(kilobytes / 1024);
});
