// Pictures are sent to the core, and what a display would show of its pins is written as pictures.
import { Refusal } from '@ip/common';
import type { CoreFiles, Panel, PreviewContext } from '@ip/core';
import {
  blankingIndex,
  clockedPictures,
  RasterReceiver,
  totalLines,
  totalSamples,
} from '@ip/raster';
import type { ReceivedField } from '@ip/raster';
import { beforeAndAfter, controlPacket, interlaceCodes, isF1, isInterlaced } from '@ip/video';
import { pictureFiles, sizeLimits, sizeText, testChart, videoPacket } from '@ip/video';
import type { Field, PictureCore, VideoEvent, VideoResult } from '@ip/video';
import { runLines, type OutputEvent, type OutputResult } from './events.js';
import { params, type ClockedOutputConfig } from './params.js';

const passing = clockedPictures<ClockedOutputConfig>(params);

const asPictures: PictureCore<ClockedOutputConfig> = {
  ...passing,
  pictures: {
    ...passing.pictures,
    charts({ mode, format }) {
      const height = mode.height + (mode.interlaced ? mode.heightF1 : 0);
      const chart = testChart(format, { samplings: ['444', '422'], fixed: { ...mode, height } });
      const { bits, color, sampling, hasAlpha } = chart.format;
      const scan = mode.interlaced ? 'topFirst' : 'progressive';
      return [
        { ...chart, format: { width: mode.width, height, bits, color, sampling, hasAlpha, scan } },
      ];
    },
  },
};

/** Runs the raster for as long as each frame takes, and reads its pictures back. */
class Display {
  private readonly receiver: RasterReceiver;
  private hasStarted = false;
  private isFirstFieldBlank = false;

  constructor(private readonly config: ClockedOutputConfig) {
    this.receiver = new RasterReceiver(config.wiring);
  }

  /** The events of a frame, and the lines up to the end of its picture. */
  send(events: readonly VideoEvent[]): OutputEvent[] {
    const { mode } = this.config;
    const own = events.filter((event) =>
      ['control', 'video', 'write'].includes(event.kind),
    ) as OutputEvent[];
    const controls = own.filter((event) => event.kind === 'control');
    if (controls.length === 0) return own;
    controls.forEach((control) => this.checkSize(control));
    if (this.hasStarted) return [...own, runLines(totalLines(mode))];

    // The raster starts a line before F0, so a clip that starts with F1 leaves that blank.
    this.hasStarted = true;
    this.isFirstFieldBlank = isF1(controls[0]!.interlace);
    const end = this.isFirstFieldBlank ? totalLines(mode) + mode.height : blankingIndex(mode);
    return [...own, runLines(1 + end)];
  }

  receive(results: readonly OutputResult[]): VideoResult[] {
    return results.flatMap((result) =>
      result.kind === 'line' ? this.packetsOf(this.receiver.add(result)) : [],
    );
  }

  end(): VideoResult[] {
    return this.packetsOf(this.receiver.end());
  }

  private packetsOf(field: ReceivedField | undefined): VideoResult[] {
    if (field === undefined) return [];
    if (this.isFirstFieldBlank) {
      this.isFirstFieldBlank = false;
      return [];
    }
    const { mode } = this.config;
    const interlace = mode.interlaced ? interlaceCodes.f0First[Number(field.isF1)] : undefined;
    return [controlPacket(field, interlace), videoPacket(field.planes)];
  }

  private checkSize(field: Field): void {
    const { mode } = this.config;
    const shown = { ...mode, height: isF1(field.interlace) ? mode.heightF1 : mode.height };
    const described = (size: Field | typeof shown, isWoven: boolean): string =>
      `${isWoven ? 'fields' : 'frames'} of ${sizeText(size)}`;
    const [found, wanted] = [
      described(field, isInterlaced(field.interlace)),
      described(shown, mode.interlaced),
    ];
    if (found === wanted) return;
    const advice = `set width, height and interlaced to suit, at ${sizeLimits.min} or more, or convert it with ffmpeg's \`-vf scale\``;
    throw new Refusal(`the input has ${found}, but the core's mode has ${wanted}; ${advice}`);
  }
}

export const files: CoreFiles<ClockedOutputConfig, readonly OutputEvent[], OutputResult[]> = {
  doc: 'Pictures and clips: .png, .ppm, .pgm or .y4m. What a display would show of the clocked video is written. Size, scan, depth and planes come from the input unless set',
  async open(sources) {
    if (sources.length !== 1)
      throw new Refusal(`the core takes 1 input file, not ${sources.length}`);
    const job = await pictureFiles(asPictures).open(sources);
    let display: Display | undefined;
    return {
      implied: job.implied,
      async *read(config) {
        display = new Display(config);
        for await (const events of job.read(config)) yield display.send(events);
      },
      async write(config, sink, output, note) {
        async function* received(): AsyncGenerator<VideoResult[]> {
          for await (const results of output) yield display!.receive(results);
          yield display!.end();
        }
        await job.write(config, sink, received(), note);
      },
    };
  },
};

function timingPanel({ mode }: ClockedOutputConfig): Panel {
  const row = (name: string, active: number, blanking: number): string[] => [
    name,
    ...[active, blanking, active + blanking].map(String),
  ];
  const fields = mode.interlaced
    ? [
        row('Lines of F0', mode.height, mode.f0VBlanking),
        row('Lines of F1', mode.heightF1, mode.vBlanking),
      ]
    : [row('Lines', mode.height, mode.vBlanking)];
  return {
    kind: 'table',
    title: 'Timing',
    columns: ['Count', 'Active', 'Blanking', 'Total'],
    rows: [row('Pixels', mode.width, mode.hBlanking), ...fields],
  };
}

export async function preview(
  config: ClockedOutputConfig,
  context: PreviewContext<readonly OutputEvent[], OutputResult[]>,
): Promise<Panel[]> {
  const { mode, planes } = config;
  const isTooLarge = totalSamples(mode) * totalLines(mode) > sizeLimits.max ** 2;
  const makesNoChart =
    (planes === 2 && mode.width % 2 === 1) ||
    (mode.interlaced && ![0, 1].includes(mode.height - mode.heightF1));
  if (isTooLarge || makesNoChart) return [timingPanel(config)];

  const given = context.input?.flat();
  const firstFrame = given?.slice(
    0,
    given.findIndex(({ kind }) => kind === 'lines'),
  ) as VideoEvent[] | undefined;
  const pictures = await beforeAndAfter(asPictures, config, {
    core: context.core,
    input: firstFrame && [firstFrame],
    stimulus: () => [],
    async run(input) {
      const display = new Display(config);
      const output = await context.run([display.send(input.flat())]);
      return [display.receive(output.flat()), display.end()];
    },
  });
  return [...pictures, timingPanel(config)];
}
