// The link cores' area under `synth_intel_alm`, beside the vendor guide's ALUTs.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCore } from '@ip/catalog';

/** The guide's figures are for 1 channel, receive and transmit, and then for 4. */
function posphyRows(id, layer, guide) {
  return guide.map((aluts, index) => {
    const [channels, transmits] = [index < 2 ? 1 : 4, index % 2 === 1];
    const direction = transmits === (layer === 'link') ? 'source' : 'sink';
    const setting = `${layer}, ${transmits ? 'transmit' : 'receive'}, ${channels} ch.`;
    return [id, setting, { layer, direction, channels }, aluts];
  });
}

/** The guide's figures are for the receiver and then the transmitter. */
function level4Rows(bufferMode, numPorts, dataPathWidth, guide) {
  return ['rx', 'tx'].map((direction, index) => {
    const setting = `${direction}, ${dataPathWidth} bits, ${numPorts} ${bufferMode}`;
    return ['posphy-l4', setting, { direction, bufferMode, numPorts, dataPathWidth }, guide[index]];
  });
}

/** This Yosys has no dual-clock block RAM, so `ramApart` leaves the RAM out as a black box. */
const ownClock = { layer: 'phy', bClocking: 'bClock' };
const ramApart = true;

/** The core, what it is set up as, its parameters, and the guide's ALUTs. */
const rows = [
  ...posphyRows('posphy-l2', 'link', [177, 210, 558, 624]),
  ...posphyRows('posphy-l2', 'phy', [122, 123, 487, 529]),
  ...posphyRows('posphy-l3', 'link', [149, 164, 522, 613]),
  ...posphyRows('posphy-l3', 'phy', [121, 160, 489, 587]),
  ['posphy-l3', 'phy, receive, 1 ch., two clocks', ownClock, 121],
  ['posphy-l3', 'the same, RAM apart', ownClock, 121, ramApart],
  ['posphy-l3', 'the same, 4 ch.', { ...ownClock, channels: 4 }, 489, ramApart],
  ['posphy-l3', 'link, transmit, 1 ch., likewise', { bClocking: 'bClock' }, 164, ramApart],
  ...level4Rows('shared', 4, 32, [1198, 1049]),
  ...level4Rows('shared', 4, 64, [1398, 1032]),
  ...level4Rows('shared', 4, 128, [2221, 1178]),
  ...level4Rows('individual', 4, 128, [3833, 3430]),
  ...level4Rows('individual', 10, 64, [4823, 5733]),
];

function synthesize(core, folder, isRamApart) {
  const verilog = core.verilog().map(({ text }) => text);
  writeFileSync(join(folder, 'core.v'), verilog.join('\n'));
  const script = `synth_intel_alm -family cyclonev -top ${core.defaultName}; tee -q -o cells.txt stat`;
  const steps = isRamApart
    ? [`read_verilog core.v; blackbox *_ipc_ram*; ${script}`]
    : [script, 'core.v'];
  execFileSync('yosys', ['-q', '-p', ...steps], { cwd: folder });
  const report = readFileSync(join(folder, 'cells.txt'), 'utf8');
  const cells = [...report.matchAll(/MISTRAL_(\w+) +(\d+)/g)];
  const count = (start) =>
    cells.reduce((sum, [, type, number]) => sum + (type.startsWith(start) ? Number(number) : 0), 0);
  return { aluts: count('ALUT'), ffs: count('FF'), rams: count('M10K'), mlabs: count('MLAB') };
}

/** `IPCORE_ONLY=posphy-l2` measures one core. */
export async function linkArea(folder) {
  const table = [];
  for (const [id, setting, values, guide, isRamApart] of rows) {
    if (id !== (process.env.IPCORE_ONLY ?? id)) continue;
    const core = await loadCore(id);
    const configured = core.configure(typeof values === 'string' ? core.preset(values) : values);
    const { aluts, ffs, rams, mlabs } = synthesize(configured, folder, isRamApart);
    table.push({
      core: id,
      setting,
      ALUTs: aluts,
      "guide's": guide,
      ratio: aluts / guide,
      registers: ffs,
      M10Ks: rams,
      'MLAB cells': mlabs,
    });
  }
  return table;
}
