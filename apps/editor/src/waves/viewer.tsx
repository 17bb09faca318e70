import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { useWidth } from '../ui/use-width.js';
import { Plot } from './plot.js';
import {
  changeAt,
  digitsOf,
  radixes,
  usualRadix,
  type Radix,
  type Recording,
  type Trace,
} from './recording.js';
import { readableCycleWidth, rowHeight } from './shapes.js';

const widestCycle = 600;
/** Browsers cannot scroll through much more than this many pixels. */
const widestPlot = 8_000_000;

interface LabelProps {
  readonly trace: Trace;
  readonly time: number;
  readonly radix: Radix;
  readonly onRadix: (radix: Radix) => void;
}

function Label({ trace, time, radix, onRadix }: LabelProps): VNode {
  const { name, width, role } = trace;
  const digits = digitsOf(trace.values[changeAt(trace, time)] ?? 0n, width, radix);
  const value = width > 1 && radix === 'hex' ? `0x${digits}` : digits;
  const next = radixes[(radixes.indexOf(radix) + 1) % radixes.length]!;
  return (
    <div class={`wave-label ${role}`}>
      <span title={`${name}: ${role}, ${width} wide`}>{name}</span>
      <button
        disabled={width === 1}
        title={`${value} (${radix}); click for ${next}`}
        aria-label={`Value of ${name}`}
        onClick={() => onRadix(next)}
      >
        {value}
      </button>
    </div>
  );
}

/** Waveforms that scroll and zoom. Only what is in sight is drawn. */
export function WaveViewer({ recording }: { readonly recording: Recording }): VNode {
  const { traces, period, end, firstInput, firstOutput } = recording;
  const [scroller, width] = useWidth<HTMLDivElement>();
  const [pixelsPerStep, setScale] = useState(() => readableCycleWidth(recording) / period);
  const [from, setFrom] = useState(Math.max(0, (firstInput ?? 0) - 2 * period));
  const [cursor, setCursor] = useState(firstInput ?? 0);
  const [chosen, setChosen] = useState<ReadonlyMap<string, Radix>>(new Map());
  const radixOf = (trace: Trace): Radix => chosen.get(trace.name) ?? usualRadix(trace);

  const start = Math.max(0, Math.min(from, end - width / pixelsPerStep));
  useLayoutEffect(() => {
    const element = scroller.current!;
    const wanted = start * pixelsPerStep;
    if (Math.abs(element.scrollLeft - wanted) > 1) element.scrollLeft = wanted;
  }, [start, pixelsPerStep]);

  const zoom = (factor: number, x = width / 2): void => {
    const most = Math.min(widestCycle / period, widestPlot / end);
    const scale = Math.max(width / end, Math.min(most, pixelsPerStep * factor));
    setFrom(start + x / pixelsPerStep - x / scale);
    setScale(scale);
  };
  const goTo = (time = 0): void => {
    setFrom(time - width / 4 / pixelsPerStep);
    setCursor(time);
  };
  const xOf = (event: MouseEvent): number =>
    event.clientX - scroller.current!.getBoundingClientRect().left;
  const onPointer = (event: PointerEvent): void => {
    const isDrag = event.buttons === 1 && event.pointerType === 'mouse';
    if (isDrag) setFrom(start - event.movementX / pixelsPerStep);
    else setCursor(Math.min(end, start + xOf(event) / pixelsPerStep));
  };
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(2 ** (-event.deltaY / 200), xOf(event));
  };

  const hexDigits = Math.max(...traces.map((trace) => Math.ceil(trace.width / 4)));
  const valueWidth = `${Math.max(8, Math.min(16, hexDigits)) + 4}ch`;
  const height = rowHeight * (traces.length + 1);
  return (
    <div>
      <div class="row">
        <button aria-label="Zoom out" onClick={() => zoom(1 / 2)}>
          −
        </button>
        <button aria-label="Zoom in" onClick={() => zoom(2)}>
          +
        </button>
        <button onClick={() => zoom(0)}>Fit</button>
        <button disabled={firstInput === undefined} onClick={() => goTo(firstInput)}>
          First input
        </button>
        <button disabled={firstOutput === undefined} onClick={() => goTo(firstOutput)}>
          First output
        </button>
        <span class="hint">
          Drag to scroll, Ctrl and wheel to zoom. Click a value to change its radix.
        </span>
      </div>
      <div class="waves">
        <div class="wave-labels" style={{ '--value-width': valueWidth }}>
          <div class="wave-label hint">
            <span>clock cycle</span>
            <output>{Math.floor(cursor / period)}</output>
          </div>
          {traces.map((trace) => (
            <Label
              trace={trace}
              time={cursor}
              radix={radixOf(trace)}
              onRadix={(radix) => setChosen(new Map(chosen).set(trace.name, radix))}
            />
          ))}
        </div>
        <div
          class="wave-scroller"
          ref={scroller}
          tabIndex={0}
          role="group"
          aria-label="Waveforms"
          onScroll={({ currentTarget }) => setFrom(currentTarget.scrollLeft / pixelsPerStep)}
          onWheel={onWheel}
        >
          <div style={{ width: `${Math.max(width, Math.floor(end * pixelsPerStep))}px` }}>
            <svg width={width} height={height} onPointerMove={onPointer} onPointerDown={onPointer}>
              <Plot
                recording={recording}
                view={{ from: start, width, pixelsPerStep }}
                radixOf={radixOf}
              />
              <path class="cursor" d={`M${(cursor - start) * pixelsPerStep},0V${height}`} />
            </svg>
          </div>
        </div>
      </div>
    </div>
  );
}
