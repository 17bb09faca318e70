import { range } from '@ip/common';
import type { VNode } from 'preact';
import type { Radix, Recording, Trace } from './recording.js';
import { rowHeight, shapesOf, type View } from './shapes.js';

export const monospace =
  'ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace';

/** These read on a light page and on a dark one. */
const colours = { clock: '#868e9c', input: '#2f86e0', output: '#18a06d' };

interface PlotProps {
  readonly recording: Recording;
  readonly view: View;
  readonly radixOf: (trace: Trace) => Radix;
}

/** The least of 1, 2, 5, 10 and so on that is not below `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return power * [1, 2, 5, 10].find((digit) => digit * power >= least)!;
}

function Ruler({ recording: { period, traces, end }, view }: Omit<PlotProps, 'radixOf'>): VNode {
  const cycleWidth = period * view.pixelsPerStep;
  const step = roundStep((7 * String(Math.round(end / period)).length + 8) / cycleWidth);
  const first = Math.ceil(view.from / period / step);
  const cycles = range(Math.ceil(view.width / cycleWidth / step)).map((at) => (first + at) * step);
  return (
    <g>
      {cycles.map((cycle) => {
        const x = Math.round((cycle * period - view.from) * view.pixelsPerStep * 10) / 10;
        if (x > view.width - 8) return null;
        return (
          <>
            <path
              d={`M${x},8V${rowHeight * (traces.length + 1)}`}
              stroke="currentColor"
              opacity={0.11}
            />
            <text x={x + 3} y={17} opacity={0.65} font-size={10}>
              {cycle}
            </text>
          </>
        );
      })}
    </g>
  );
}

/** A ruler of clock cycles, then a row for each trace. It needs no style sheet. */
export function Plot({ recording, view, radixOf }: PlotProps): VNode {
  return (
    <g fill="currentColor" font-family={monospace} font-size={11}>
      <Ruler recording={recording} view={view} />
      {recording.traces.map((trace, row) => {
        const { line, fill, band, labels } = shapesOf(trace, radixOf(trace), view, recording.end);
        const colour = colours[trace.role];
        return (
          <g transform={`translate(0 ${rowHeight * (row + 1)})`} data-trace={trace.name}>
            <path d={fill} fill={colour} opacity={0.13} />
            <path d={band} fill={colour} opacity={0.6} />
            <path d={line} fill="none" stroke={colour} stroke-width={1.3} stroke-linecap="square" />
            {labels.map(({ x, text }) => (
              <text x={x} y={17} text-anchor="middle">
                {text}
              </text>
            ))}
          </g>
        );
      })}
    </g>
  );
}
