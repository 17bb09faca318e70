// SerialLite's area under `synth_ice40`, beside the vendor guide's logic elements.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCore } from '@ip/catalog';

const settings = {
  streaming: { dataMode: 'streaming' },
  packet: {},
  'CRC-16': { regularCrc: 16 },
  'CRC-32': { regularCrc: 32 },
  'flow control': { flowControl: true },
};

/** By lanes, in the order of the settings. */
const guide = {
  1: [800, 961, 1525, 1877, 1140],
  4: [undefined, 2897, 4661, 5708],
  16: [7228, 9506, 16_956, 21_733, 11_114],
};

/** The LUTs of the lanes' 8b/10b and comma alignment, which the guide had in silicon, and of the rest. */
function synthesize(core, folder) {
  const top = core.defaultName;
  const verilog = core.verilog().map(({ text }) => text);
  writeFileSync(join(folder, 'core.v'), verilog.join('\n'));
  const script = [
    `hierarchy -top ${top}`,
    `setattr -mod -set keep_hierarchy 1 ${top}_ipc_lane_*`,
    `synth_ice40 -top ${top} -run :check`,
    'tee -q -o cells.txt stat',
  ];
  execFileSync('yosys', ['-q', '-p', script.join('; '), 'core.v'], { cwd: folder });
  const report = readFileSync(join(folder, 'cells.txt'), 'utf8');
  const lutsOf = (title) => Number(/SB_LUT4 +(\d+)/.exec(report.split(`=== ${title} ===`)[1])[1]);
  return { all: lutsOf('design hierarchy'), rest: lutsOf(top) };
}

export async function serialliteArea(folder) {
  const core = await loadCore('seriallite');
  return Object.entries(guide).flatMap(([lanes, elements]) =>
    Object.entries(settings).flatMap(([setting, values], index) => {
      if (elements[index] === undefined) return [];
      const { all, rest } = synthesize(core.configure({ lanes: Number(lanes), ...values }), folder);
      const ratio = rest / elements[index];
      return {
        lanes,
        setting,
        LUT4s: all,
        'without coding': rest,
        "guide's": elements[index],
        ratio,
      };
    }),
  );
}
