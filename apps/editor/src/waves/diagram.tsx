import { renderToString } from 'preact-render-to-string';
import { monospace, Plot } from './plot.js';
import { usualRadix, type Recording } from './recording.js';
import { characterWidth, readableCycleWidth, rowHeight, type View } from './shapes.js';

const plotWidth = 800;
const gap = 24;

/** One stretch or, where the first output comes long after the first input, one round each. */
function viewsOf(recording: Recording): View[] {
  const { period, firstInput = 0, firstOutput = firstInput } = recording;
  const cycleWidth = readableCycleWidth(recording);
  const cycles = Math.floor(plotWidth / cycleWidth);
  const round = (time: number, count: number): View => ({
    from: Math.max(0, Math.floor(time / period) - 1) * period,
    width: count * cycleWidth,
    pixelsPerStep: cycleWidth / period,
  });
  if ((firstOutput - firstInput) / period < cycles - 3) return [round(firstInput, cycles)];
  return [round(firstInput, cycles >> 1), round(firstOutput, cycles >> 1)];
}

/** The first beats in and out as an SVG, for inlining in a page. */
export function timingDiagram(recording: Recording): string {
  const { traces } = recording;
  const views = viewsOf(recording);
  const left = Math.ceil(Math.max(...traces.map(({ name }) => name.length)) * characterWidth) + 16;
  const stride = views[0]!.width + gap;
  const [width, height] = [left + views.length * stride - gap + 2, rowHeight * (traces.length + 1)];
  return renderToString(
    <svg width={width} height={height} viewBox={`0 0 ${width} ${height}`} role="img">
      <title>Timing diagram</title>
      <g fill="currentColor" font-family={monospace} font-size={11}>
        {traces.map(({ name }, row) => (
          <>
            <text x={left - 10} y={rowHeight * (row + 1) + 17} text-anchor="end">
              {name}
            </text>
            {views.length > 1 && (
              <text x={left + stride - gap / 2} y={rowHeight * (row + 1) + 15} text-anchor="middle">
                …
              </text>
            )}
          </>
        ))}
      </g>
      {views.map((view, index) => (
        <g transform={`translate(${left + index * stride} 0)`}>
          <Plot recording={recording} view={view} radixOf={usualRadix} />
        </g>
      ))}
    </svg>,
  );
}
