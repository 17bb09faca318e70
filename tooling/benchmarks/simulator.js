// Cycles in a second of processor time, beside Verilator's on the same design.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { emitVerilog } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { addCompareSelect, firCore, mostlyIdle } from './workloads.js';

const repeats = 5;
const workloads = () => [
  { name: '`fir`, 64 taps', design: firCore(64), cycles: 3e6 },
  { name: '`fir`, 1024 taps', design: firCore(1024), cycles: 2e5 },
  { name: 'add-compare-select', design: addCompareSelect(), cycles: 3e6 },
  { name: 'mostly idle', design: mostlyIdle(), cycles: 3e6 },
];

const harness = (cycles) => `
#include <cstdio>
#include <ctime>
#include "Vtop.h"
int main() {
  Vtop top;
  auto run = [&](long cycles) {
    while (cycles--) { top.clk = 0; top.eval(); top.clk = 1; top.eval(); }
  };
  top.reset = 1; run(4); top.reset = 0;
  for (int repeat = 0; repeat < ${repeats}; repeat++) {
    clock_t start = clock();
    run(${cycles});
    printf("%f ", double(clock() - start) / CLOCKS_PER_SEC);
  }
  printf("%llu", (unsigned long long)top.checksum);
}
`;

function processorSeconds(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

function measureBuiltIn({ design, cycles }) {
  let simulator;
  const build = processorSeconds(() => {
    simulator = new Simulator(design);
    simulator.reset();
  });
  const times = Array.from({ length: repeats }, () =>
    processorSeconds(() => simulator.run({ cycles })),
  );
  return { build, rate: cycles / Math.min(...times), checksum: simulator.peek('checksum') };
}

function measureVerilator({ design, cycles }, folder) {
  const cwd = mkdtempSync(join(folder, 'verilator-'));
  const files = [...emitVerilog(design), { name: 'main.cpp', text: harness(cycles) }];
  for (const { name, text } of files) writeFileSync(join(cwd, name), text);
  const options = '--cc --exe --build -j 2 -O3 --x-assign fast --x-initial fast --prefix Vtop';
  const args = [...options.split(' '), '-MAKEFLAGS', 'OPT_FAST=-O3'];
  execFileSync('verilator', [...args, ...files.map(({ name }) => name)], { cwd });
  const fields = execFileSync(join(cwd, 'obj_dir', 'Vtop'), { encoding: 'utf8' }).split(' ');
  return { checksum: BigInt(fields.pop()), rate: cycles / Math.min(...fields.map(Number)) };
}

export function simulator(folder) {
  return workloads().map((workload) => {
    const [ours, theirs] = [measureBuiltIn(workload), measureVerilator(workload, folder)];
    if (ours.checksum !== theirs.checksum) throw new Error(`${workload.name}: the results differ`);
    return {
      design: workload.name,
      'build, s': ours.build,
      'M cycles/s': ours.rate / 1e6,
      'Verilator, M cycles/s': theirs.rate / 1e6,
      ratio: ours.rate / theirs.rate,
    };
  });
}
