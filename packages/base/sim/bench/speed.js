// Cycles in a second of processor time, beside Verilator's on the same design.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { emitVerilog } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { addCompareSelect, fir, mostlyIdle } from './workloads.js';

const repeats = 5;
const workloads = [
  { name: 'FIR, 64 taps', design: fir(64), cycles: 3e6 },
  { name: 'FIR, 1024 taps', design: fir(1024), cycles: 2e5 },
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

function measureVerilator({ design, cycles }) {
  const cwd = mkdtempSync(join(tmpdir(), 'ipcore-speed-'));
  try {
    const files = [...emitVerilog(design), { name: 'main.cpp', text: harness(cycles) }];
    for (const { name, text } of files) writeFileSync(join(cwd, name), text);
    const options = '--cc --exe --build -O3 --x-assign fast --x-initial fast --prefix Vtop';
    const args = [...options.split(' '), '-MAKEFLAGS', 'OPT_FAST=-O3'];
    execFileSync('verilator', [...args, ...files.map(({ name }) => name)], { cwd });
    const fields = execFileSync(join(cwd, 'obj_dir', 'Vtop'), { encoding: 'utf8' }).split(' ');
    return { checksum: BigInt(fields.pop()), rate: cycles / Math.min(...fields.map(Number)) };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

for (const workload of workloads) {
  const [ours, theirs] = [measureBuiltIn(workload), measureVerilator(workload)];
  if (ours.checksum !== theirs.checksum) throw new Error(`${workload.name}: the results differ`);
  const millions = ({ rate }) => (rate / 1e6).toPrecision(3);
  console.log(
    `${workload.name}: built in ${ours.build.toFixed(2)} s; ${millions(ours)} M cycles/s, ` +
      `Verilator ${millions(theirs)} M, ratio ${(ours.rate / theirs.rate).toFixed(2)}`,
  );
}
