import { currentMeasurement, targetNames, type AreaCase, type Measurements } from '../area.js';
import { blocks, code, plain, table } from './markdown.js';

/** Only figures that were measured on the present Verilog are shown. */
export function areaText(cases: readonly AreaCase[], measurements: Measurements): string {
  const current = cases.flatMap((each) => {
    const measurement = currentMeasurement(measurements, each);
    return measurement === undefined ? [] : [{ ...each, ...measurement }];
  });
  const rows = current.map(({ target, luts, ffs, dsps, rams, fmaxMhz, tool }) => [
    targetNames[target],
    ...[luts, ffs, dsps, rams, fmaxMhz ?? ''].map(String),
    plain(tool),
  ]);
  const columns = ['Target', 'LUTs', 'Flip-flops', 'DSPs', 'RAMs', 'MHz', 'Tools'];
  const notes = current.flatMap(({ target, notes: own }) =>
    own.map((note) => `- ${plain(`${targetNames[target]}: ${note}`)}`),
  );
  const missing = cases.length - current.length;
  const command = code(`ipcore synth ${cases[0]!.core.declaration.id} --target ice40`);
  return blocks(
    `These are the defaults; ${command} measures your own parameters, on five families. Only the iCE40 is placed and routed, and a vendor's tools will give other figures.`,
    rows.length === 0 ? '' : table(columns, rows),
    notes.join('\n'),
    missing === 0
      ? ''
      : `${missing} of ${cases.length} cases have not been measured on the present Verilog.`,
  );
}
