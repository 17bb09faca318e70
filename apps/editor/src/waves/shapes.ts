import {
  changeAt,
  digitsOf,
  usualRadix,
  type Radix,
  type Recording,
  type Trace,
} from './recording.js';

export const rowHeight = 26;
export const characterWidth = 6.7;
const [top, middle, bottom] = [5, 13, 21];
/** Changes closer than this many pixels merge into a band. */
const finest = 2.5;

/** A stretch of time, and the pixels that show it. */
export interface View {
  readonly from: number;
  readonly width: number;
  readonly pixelsPerStep: number;
}

/** One trace, as SVG paths. */
export interface Shapes {
  line: string;
  fill: string;
  /** Where it changes too often to draw. */
  band: string;
  readonly labels: { x: number; text: string }[];
}

const rounded = (x: number): number => Math.round(x * 10) / 10;
const box = (left: number, right: number): string => `M${left},${top}H${right}V${bottom}H${left}Z`;

function addBit(shapes: Shapes, left: number, right: number, isHigh: boolean): void {
  if (left > 0) shapes.line += `M${left},${top}V${bottom}`;
  shapes.line += `M${left},${isHigh ? top : bottom}H${right}`;
  if (isHigh) shapes.fill += box(left, right);
}

function addWord(shapes: Shapes, left: number, right: number, text: string): void {
  const slope = Math.min(3, (right - left) / 2);
  const [from, to] = [rounded(left + slope), rounded(right - slope)];
  const outline = `M${left},${middle}L${from},${top}H${to}L${right},${middle}L${to},${bottom}H${from}Z`;
  shapes.line += outline;
  shapes.fill += outline;

  const room = Math.floor((right - left - 5) / characterWidth);
  const x = rounded((left + right) / 2);
  if (text.length <= room) shapes.labels.push({ x, text });
  else if (room >= 3) shapes.labels.push({ x, text: `${text.slice(0, room - 1)}…` });
}

export function shapesOf(trace: Trace, radix: Radix, view: View, end: number): Shapes {
  const { times, values, width } = trace;
  const xOf = (time: number): number =>
    rounded(Math.max(0, Math.min(view.width, (time - view.from) * view.pixelsPerStep)));
  const last = Math.min(end, view.from + view.width / view.pixelsPerStep);
  const shapes: Shapes = { line: '', fill: '', band: '', labels: [] };

  let bandStart: number | undefined;
  for (let at = changeAt(trace, view.from); at < times.length && times[at]! < last; at++) {
    const until = times[at + 1] ?? end;
    const [left, right] = [xOf(times[at]!), xOf(until)];
    if ((until - times[at]!) * view.pixelsPerStep < finest) {
      bandStart ??= left;
      continue;
    }
    if (bandStart !== undefined) shapes.band += box(bandStart, Math.max(left, bandStart + 1));
    bandStart = undefined;
    if (width === 1) addBit(shapes, left, right, values[at] === 1n);
    else addWord(shapes, left, right, digitsOf(values[at]!, width, radix));
  }
  if (bandStart !== undefined) shapes.band += box(bandStart, xOf(last));
  return shapes;
}

/** Pixels for a clock cycle at which values of up to 12 digits can be read. */
export function readableCycleWidth({ traces }: Recording): number {
  const lengths = traces.map((trace) => {
    const radix = usualRadix(trace);
    const { values, width } = trace;
    return values.reduce((most, value) => Math.max(most, digitsOf(value, width, radix).length), 0);
  });
  return Math.ceil(Math.max(3, Math.min(12, Math.max(...lengths))) * characterWidth + 8);
}
