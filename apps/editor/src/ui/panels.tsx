import type { Chart, Panel, Picture } from '@ip/core';
import { svgCharts } from '@ip/plot';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Table } from './parts.js';
import { useWidth } from './use-width.js';

function ChartView({ chart }: { readonly chart: Chart }): VNode {
  const [box, width] = useWidth<HTMLDivElement>();
  const svg = useMemo(
    () => svgCharts([chart], { width: Math.max(200, width), height: 310, inline: true }),
    [chart, width],
  );
  // The only markup that is not built from nodes. `svgCharts` escapes every label.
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
