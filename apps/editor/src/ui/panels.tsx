import type { Chart, Panel, Picture } from '@ip/core';
import type { VNode } from 'preact';
import { useErrorBoundary, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { chartMarkup } from './chart-markup.js';
import { FailureNotice, Table } from './parts.js';
import { useWidth } from './use-width.js';

function ChartView({ chart }: { readonly chart: Chart }): VNode {
  const [box, width] = useWidth<HTMLDivElement>();
  const svg = useMemo(() => chartMarkup(chart, width), [chart, width]);
  return <div class="chart" ref={box} dangerouslySetInnerHTML={{ __html: svg }} />;
}

function PictureView({ picture }: { readonly picture: Picture }): VNode {
  const { label, width, height, rgba } = picture;
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const pixels = new ImageData(new Uint8ClampedArray(rgba), width, height);
    canvas.current!.getContext('2d')!.putImageData(pixels, 0, 0);
  }, [picture]);
  return (
    <div>
      <canvas ref={canvas} width={width} height={height} role="img" aria-label={label} />
      <p class="hint">{`${label}, ${width} × ${height}`}</p>
    </div>
  );
}

function PanelBody({ panel }: { readonly panel: Panel }): VNode {
  const [error, retry] = useErrorBoundary() as [Error | undefined, () => void];
  useLayoutEffect(() => retry, [panel]);
  if (error !== undefined)
    return <FailureNotice failure={{ kind: 'fault', message: error.message }} />;
  if (panel.kind === 'chart') return <ChartView chart={panel.chart} />;
  return (
    <>
      <h3>{panel.title}</h3>
      {panel.kind === 'table' ? (
        <Table class="fixed" columns={panel.columns} rows={panel.rows} />
      ) : (
        <div class="pictures">
          {panel.pictures.map((picture) => (
            <PictureView picture={picture} />
          ))}
        </div>
      )}
    </>
  );
}

const isWide = (panel: Panel): boolean =>
  panel.kind === 'pictures' ||
  (panel.kind === 'table' && panel.rows.some((row) => row.join('  ').length > 44));

/** Two abreast where there is room. Of an odd number, the first has a row to itself. */
export function Panels({ panels }: { readonly panels: readonly Panel[] }): VNode {
  const narrow = panels.filter((panel) => !isWide(panel));
  const lone = narrow.length % 2 === 1 ? narrow[0] : undefined;
  return (
    <div class="panels">
      {panels.map((panel) => (
        <figure class={isWide(panel) || panel === lone ? 'wide' : ''}>
          <PanelBody panel={panel} />
          {panel.caption !== undefined && <figcaption class="hint">{panel.caption}</figcaption>}
        </figure>
      ))}
    </div>
  );
}
