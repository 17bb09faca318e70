import { CommanderError } from 'commander';
import { createProgram } from './program.js';

const exitStatus = { done: 0, mismatch: 1, refused: 2, fault: 70 } as const;

function statusFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) {
    return error.exitCode === 0 ? exitStatus.done : exitStatus.refused;
  }
  // By name, so that starting up need not load the packages that define these.
  if (error instanceof Error && /^(\w*Refusal|Mismatch)$/.test(error.name)) {
    console.error(`ipcore: ${error.message}`);
    return error.name === 'Mismatch' ? exitStatus.mismatch : exitStatus.refused;
  }
  console.error('ipcore: this is a fault in ipcore itself; please report it.\n', error);
  return exitStatus.fault;
}

/** Runs a command line, and returns its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` that has seen enough is no failure.
    if (error.code === 'EPIPE') process.exit(exitStatus.done);
    console.error(`ipcore: cannot write to standard output: ${error.message}`);
    process.exit(exitStatus.refused);
  });
  try {
    await createProgram().parseAsync(args, { from: 'user' });
    return exitStatus.done;
  } catch (error) {
    return statusFor(error);
  }
}
