// The RapidIO cores' area under `synth_ice40`, beside the vendor guide's logic elements.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCore } from '@ip/catalog';

const large = { txBufferKb: 16, rxBufferKb: 16 };
const wide = { lanes: 4, dataWidth: 64, baudMbaud: 2500 };

/** The core, what it is set up as, its parameters, and the guide's logic elements and M4Ks. */
const rows = [
  ['rapidio-serial', '1x, 32 bits, 16 + 16 KB', large, 7135, 79],
  ['rapidio-serial', '4x, 32 bits, 8 + 4 KB', { lanes: 4 }, 7846, 32],
  ['rapidio-serial', '4x, 64 bits, 8 + 4 KB', wide, 11_561, 35],
  ['rapidio-parallel', '32 bits, 16 + 16 KB', large, 7527, 76],
  [
    'rapidio-parallel',
    '64 bits, DPA, 16 + 16 KB',
    { ...large, dataWidth: 64, dpa: true },
    11_920,
    74,
  ],
];

/** The lanes' coders, which the vendor had in hard silicon, stay modules and are counted apart. */
function synthesize(core, folder) {
  const verilog = core.verilog('top').map(({ text }) => text);
  writeFileSync(join(folder, 'core.v'), verilog.join('\n'));
  const script = [
    'read_verilog core.v',
    'setattr -mod -set keep_hierarchy 1 *_ipc_lane_??coder*',
    'synth_ice40 -top top',
    'tee -q -o cells.txt stat',
    'tee -q -o depth.txt ltp top/t:SB_LUT4 top/w:*',
  ];
  execFileSync('yosys', ['-q', '-p', script.join('; ')], { cwd: folder });
  const sections = readFileSync(join(folder, 'cells.txt'), 'utf8').split(/^=== /m);
  const own = sections.find((section) => section.startsWith('top ==='));
  const count = (section, start) =>
    [...section.matchAll(new RegExp(`SB_${start}\\w* +(\\d+)`, 'g'))].reduce(
      (sum, [, number]) => sum + Number(number),
      0,
    );
  const whole = sections.at(-1);
  return {
    luts: count(own, 'LUT4'),
    allLuts: count(whole, 'LUT4'),
    registers: count(whole, 'DFF'),
    rams: count(whole, 'RAM'),
    depth: Number(/length=(\d+)/.exec(readFileSync(join(folder, 'depth.txt'), 'utf8'))[1]),
  };
}

/** `IPCORE_ONLY=rapidio-serial` measures one core. */
export async function rapidioArea(folder) {
  const table = [];
  for (const [id, setting, values, guide, guideRams] of rows) {
    if (id !== (process.env.IPCORE_ONLY ?? id)) continue;
    const configured = (await loadCore(id)).configure(values);
    const { luts, allLuts, registers, rams, depth } = synthesize(configured, folder);
    table.push({
      core: id,
      setting,
      LUT4s: luts,
      "guide's": guide,
      ratio: luts / guide,
      'with coding': allLuts,
      registers,
      '4-kbit RAMs': rams,
      "guide's RAMs": guideRams,
      'LUT levels': depth,
    });
  }
  return table;
}
