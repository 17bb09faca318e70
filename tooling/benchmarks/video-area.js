// The video cores' area on iCE40, beside the vendor guide's 4-input LUTs on Cyclone IV GX.
import { loadCore } from '@ip/catalog';
import { synthesize } from '@ip/eda';

const hd = { width: 1920, height: 1080 };
const sequential = { planeLayout: 'sequential' };

/** The core, what it is set up as, its parameters, and the guide's LUTs. */
const rows = [
  ['video-clipper', '1080p, offsets', hd, 596],
  ['video-clipper', '1080p, offsets at run time', { ...hd, runtimeControl: true }, 661],
  ['video-csc', 'SD to RGB, parallel', { conversion: 'ycbcrSdToComputerRgb' }, 549],
  ['video-csc', 'RGB to YUV, sequential', { conversion: 'computerRgbToYuv', ...sequential }, 322],
  ['video-gamma', '3 planes in sequence', sequential, 225],
  ['video-test-pattern', 'VGA RGB, sequential', sequential, 214],
  ['video-test-pattern', '1080i 4:2:2, sized at run time', 'hd-run-time', 338],
];

/** `IPCORE_ONLY=video-csc` measures one core. */
export async function videoArea() {
  const table = [];
  for (const [id, setting, values, guide] of rows) {
    if (id !== (process.env.IPCORE_ONLY ?? id)) continue;
    const core = await loadCore(id);
    const configured = core.configure(typeof values === 'string' ? core.preset(values) : values);
    const job = { sources: configured.verilog(), top: configured.defaultName, target: 'ice40' };
    const { luts, ffs, dsps, rams } = await synthesize(job);
    table.push({
      core: id,
      setting,
      LUT4s: luts,
      "guide's": guide,
      ratio: luts / guide,
      registers: ffs,
      DSPs: dsps,
      RAMs: rams,
    });
  }
  return table;
}
