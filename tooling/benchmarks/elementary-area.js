// What the elementary functions cost: area beside the vendor guide's, and time to generate.
import { execFileSync } from 'node:child_process';
import { synthesize } from '@ip/eda';
import { elementaryFunctions } from '@ip/elementary';
import { f32, f64 } from '@ip/float';
import { fpAtan } from '@ip/fp-atan';
import { fpExp } from '@ip/fp-exp';
import { fpInvSqrt } from '@ip/fp-inv-sqrt';
import { fpLog } from '@ip/fp-log';
import { fpSincos } from '@ip/fp-sincos';

/** The guide's figures are for Stratix IV at the default latencies, but fp-atan's for Stratix V at 36. */
const rows = [
  { core: fpExp, format: 'f32', aluts: 631, multipliers: 19 },
  { core: fpExp, format: 'f64', aluts: 4104, multipliers: 46 },
  { core: fpLog, format: 'f32', aluts: 1950, multipliers: 8 },
  { core: fpLog, format: 'f64', aluts: 5451, multipliers: 64 },
  { core: fpInvSqrt, format: 'f32', aluts: 502, multipliers: 22 },
  { core: fpInvSqrt, format: 'f64', aluts: 1324, multipliers: 78 },
  { core: fpAtan, format: 'f32', aluts: 2454, multipliers: 27 },
  { core: fpSincos, format: 'f32', aluts: 2859, multipliers: 16 },
];

export async function elementaryArea() {
  const table = [];
  for (const { core, format, aluts, multipliers } of rows) {
    const configured = core.configure({ f32, f64 }[format]);
    const top = core.id.replaceAll('-', '_');
    const area = await synthesize({ sources: configured.verilog(), top, target: 'cyclonev' });
    table.push({
      core: core.id,
      format,
      latency: configured.timing.latency,
      ALUTs: area.luts,
      "guide's ALUTs": aluts,
      ratio: area.luts / aluts,
      registers: area.ffs,
      multipliers: area.dsps,
      "guide's multipliers": multipliers,
    });
  }
  return table;
}

/** In a new process, since plans are remembered. Start-up is left out. */
function secondsToGenerate(name, format) {
  const script = `
    import { elementaryFunctions } from '@ip/elementary';
    import { ${format} as format, widthOf } from '@ip/float';
    import { defineModule, elaborate, emitVerilog, input, output, pipeline, uint } from '@ip/hdl';
    const start = process.cpuUsage();
    const { circuit, operandCount } = elementaryFunctions.${name};
    const word = uint(widthOf(format));
    const body = (m, { a, b, c }) => ({
      bits: circuit(m, { format, subnormals: 'ieee' }, ...[a, b, c].slice(0, operandCount)).bits,
    });
    emitVerilog(elaborate(defineModule({
      name: 'top',
      ports: () => ({ a: input(word), b: input(word), c: input(word), q: output(word) }),
      rtl: (m, { q, ...inputs }) => q.set(pipeline(m, 'unit', { inputs, latency: 30 }, body).bits),
    })));
    const { user, system } = process.cpuUsage(start);
    console.log((user + system) / 1e6);`;
  const args = ['--input-type=module', '--eval', script];
  return Number(execFileSync(process.execPath, args, { cwd: import.meta.dirname }));
}

export function elementaryGeneration() {
  return Object.keys(elementaryFunctions).map((name) => ({
    function: name,
    'f32, CPU s': secondsToGenerate(name, 'f32'),
    'f64, CPU s': secondsToGenerate(name, 'f64'),
  }));
}
