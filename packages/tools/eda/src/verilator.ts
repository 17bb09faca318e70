import { writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { cacheEntry, restore, store } from './build-cache.js';
import { requireProgram, runOrThrow } from './programs.js';

export interface BuildOptions {
  readonly top: string;
  readonly trace: boolean;
  readonly optimise: boolean;
}

const precompiledHeader = 'prelude.h.gch';

// Verilator ends $fatal by abort(), which would lose buffered file output and might dump core.
const prelude = `
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include "verilated.h"
#if VM_TIMING
#include "verilated_timing.h"
#endif
static const auto ipcoreAbortHandler = std::signal(SIGABRT, [](int) {
  std::fflush(nullptr);
  std::_Exit(1);
});
`;

const makefile = `
include Vsim.mk
CPPFLAGS += -DVM_TIMING=$(or $(VM_TIMING),0)
$(VK_OBJS): private CPPFLAGS += -include prelude.h
$(VK_OBJS): | $(HEADER)
${precompiledHeader}:
\t$(CXX) $(CXXFLAGS) $(CPPFLAGS) $(OPT_FAST) -x c++-header -o $@ prelude.h
describe-runtime:
\t$(info objects: $(VK_GLOBAL_OBJS))
\t$(info flags: $(CXXFLAGS) $(CPPFLAGS) $(OPT_FAST) $(OPT_GLOBAL))
\t@$(CXX) --version
\t@$(CXX) -dumpmachine
`;

/**
 * Builds a simulation of `files` under `folder`, and returns its path. Verilator's runtime and
 * headers take longer to compile than most designs, so they are cached; a design never is.
 */
export async function buildWithVerilator(
  folder: string,
  files: readonly string[],
  { top, trace, optimise }: BuildOptions,
): Promise<string> {
  const verilator = requireProgram('verilator');
  const make = requireProgram('make');
  requireProgram('g++');

  const verilatorArgs = [
    ...['--cc', '--exe', '--main', '--timing', '--prefix', 'Vsim', '--Mdir', 'obj'],
    ...['--x-assign', 'unique', '--x-initial', 'unique'],
    ...['-Wno-fatal', '-Wno-lint', '-Wno-style', '-Wno-TIMESCALEMOD'],
    ...(trace ? ['--trace'] : []),
    ...(optimise ? ['-O3'] : []),
    ...['--top-module', top, ...files],
  ];
  const [version] = await Promise.all([
    runOrThrow(verilator, ['--version'], folder),
    runOrThrow(verilator, verilatorArgs, folder),
  ]);

  const objectFolder = join(folder, 'obj');
  await writeFile(join(objectFolder, 'prelude.h'), prelude);
  await writeFile(join(objectFolder, 'Makefile'), makefile);
  const level = optimise ? '-O3' : '-O0';
  // Verilator's makefile refuses a CURDIR with spaces, though every path that it uses is relative.
  const settings = ['--silent', 'CURDIR=.', `OPT_FAST=${level}`, `OPT_GLOBAL=${level}`];

  const runtime = await runOrThrow(make, [...settings, 'describe-runtime'], objectFolder);
  const objects = /^objects: (.*)$/m.exec(runtime)?.[1]?.match(/\S+/g) ?? [];
  // Where g++ is really Clang, a precompiled header is valid only in the folder that made it.
  const headers = runtime.includes('Free Software Foundation') ? [precompiledHeader] : [];
  const reusable = [...objects, ...headers];
  const entry = cacheEntry([version, runtime, prelude, makefile]);
  const cached = await restore(entry, reusable, objectFolder);

  const makeArgs = [
    ...settings,
    `--jobs=${availableParallelism()}`,
    `HEADER=${headers.join(' ')}`,
    ...(cached ? reusable.map((file) => `--assume-old=${file}`) : []),
    'Vsim',
  ];
  await runOrThrow(make, makeArgs, objectFolder);
  if (!cached) await store(entry, reusable, objectFolder);
  return join(objectFolder, 'Vsim');
}
