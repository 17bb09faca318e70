// The area, logic depth and clock rate of the f32 circuits, as their latency grows.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { synthesize } from '@ip/eda';
import * as float from '@ip/float';
import { bool, concat, defineModule, elaborate, emitVerilog } from '@ip/hdl';
import { input, output, pipeline, uint } from '@ip/hdl';

const int32 = { width: 32, fractionWidth: 0, signed: true };

const add =
  (optimize) =>
  (m, options, { a, b, subtract }) =>
    float.addCircuit(m, { ...options, optimize }, a, b, subtract);
const multiply =
  (dedicatedMultiplier) =>
  (m, options, { a, b }) =>
    float.multiplyCircuit(m, { ...options, dedicatedMultiplier }, a, b);
const divide =
  (architecture, optimize) =>
  (m, options, { a, b }) =>
    float.divideCircuit(m, { ...options, architecture, optimize }, a, b);

const circuits = {
  'add, speed': add('speed'),
  'add, area': add('area'),
  multiply: multiply(true),
  'multiply in logic': multiply(false),
  'divide, speed': divide('digit', 'speed'),
  'divide, area': divide('digit', 'area'),
  'divide, multiplier': divide('multiplier', 'speed'),
  reciprocal: (m, options, { a }) => float.reciprocalCircuit(m, options, a),
  'square root': (m, options, { a }) => float.sqrtCircuit(m, options, a),
  'fused multiply-add': (m, options, { a, b, c }) => float.fmaCircuit(m, options, a, b, c),
  'from int32': (m, options, { a }) => float.fixedToFloatCircuit(m, { ...options, from: int32 }, a),
  'to int32': (m, options, { a }) => float.floatToFixedCircuit(m, { ...options, to: int32 }, a),
};

/** With `isFull`: subnormals, run-time rounding and flags. Else: flushing, nearest and status. */
function verilogOf(name, latency, isFull) {
  const word = input(uint(32));
  const definition = defineModule({
    name: 'top',
    ports: () => ({
      a: word,
      b: word,
      c: word,
      subtract: input(bool),
      rm: input(uint(3)),
      result: output(uint(32)),
      status: output(uint(5)),
    }),
    rtl(m, { result, status, ...inputs }) {
      const outputs = pipeline(m, 'unit', { inputs, latency }, (m, operands) => {
        const options = isFull
          ? { format: float.f32, subnormals: 'ieee', rounding: operands.rm }
          : { format: float.f32, subnormals: 'flush', rounding: 'nearestEven' };
        const subtract = operands.subtract.and(isFull);
        const r = circuits[name](m, options, { ...operands, subtract });
        const wanted = isFull
          ? [r.invalid, r.divideByZero, r.overflow, r.underflow, r.inexact]
          : [
              r.isNan,
              r.divideByZero,
              r.overflow ?? r.outOfRange,
              r.underflow ?? r.belowOneLsb,
              r.isZero,
            ];
        return { result: r.bits, status: concat(...wanted.map((bit) => bit ?? bool.of(false))) };
      });
      result.set(outputs.result);
      status.set(outputs.status);
    },
  });
  return emitVerilog(elaborate(definition));
}

/** What `ipcore synth` does not report: iCE40 with DSP blocks, and the longest path in cells. */
function mapToIce40(folder, sources, flags = '') {
  for (const { name, text } of sources) writeFileSync(join(folder, name), text);
  const script = [
    `synth_ice40 ${flags} -top top -run :check`,
    'tee -o report stat',
    // Once they are mapped, `-noff` no longer knows the flip-flops, so they are left out by type.
    'tee -a report ltp -noff t:SB_DFF* t:SB_RAM* %u %n',
  ].join('; ');
  execFileSync('yosys', ['-q', '-p', script, ...sources.map(({ name }) => name)], { cwd: folder });
  const report = readFileSync(join(folder, 'report'), 'utf8');
  const figure = (pattern) => Number(pattern.exec(report)?.[1] ?? 0);
  return {
    LUT4: figure(/SB_LUT4 +(\d+)/),
    carry: figure(/SB_CARRY +(\d+)/),
    MAC16: figure(/SB_MAC16 +(\d+)/),
    depth: figure(/length=(\d+)/),
  };
}

/** Combinational, with everything that IEEE 754 asks for. */
export function floatArea(folder) {
  const rows = [...Object.keys(circuits).map((name) => [name, '']), ['multiply', '-dsp']];
  return rows.map(([name, flags]) => {
    const { LUT4, carry, MAC16 } = mapToIce40(folder, verilogOf(name, 0, true), flags);
    return { circuit: `${name} ${flags}`.trim(), LUT4, carry, MAC16 };
  });
}

const latencies = {
  'add, speed': [1, 3, 7, 11, 14],
  'add, area': [11],
  multiply: [5],
  'multiply in logic': [5, 11],
  'divide, speed': [33],
  'divide, area': [33],
  'divide, multiplier': [6, 14],
  reciprocal: [20],
  'square root': [16, 28],
  'from int32': [6],
  'to int32': [6],
};

async function measure(folder, name, latency) {
  const sources = verilogOf(name, latency, false);
  const ice40 = await synthesize({ sources, top: 'top', target: 'ice40' });
  const cyclone = await synthesize({ sources, top: 'top', target: 'cyclonev' });
  return {
    circuit: name,
    latency,
    LUT4: ice40.luts,
    'flip-flops': ice40.ffs,
    depth: mapToIce40(folder, sources).depth,
    MHz: ice40.fmaxMhz === null ? 'too large' : Math.round(ice40.fmaxMhz),
    ALUTs: cyclone.luts,
    multipliers: cyclone.dsps,
  };
}

export async function floatLatency(folder) {
  const table = [];
  for (const [name, choices] of Object.entries(latencies)) {
    for (const latency of choices) table.push(await measure(folder, name, latency));
  }
  return table;
}
