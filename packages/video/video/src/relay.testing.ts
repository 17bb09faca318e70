// The least core that can be made of the shared parts: it adds a register's value to each sample.
import { serveRegisters } from '@ip/avalon';
import { flag, int } from '@ip/core';
import * as video from './index.js';

const map = video.controlMap(8, {
  offset: {
    offset: 2,
    doc: 'Added',
    fields: { value: { width: 4, access: 'writeOnly', reset: 1, doc: 'Added' } },
  },
});

export const relay = video.defineVideoCore({
  id: 'relay',
  summary: 'For tests',
  version: '0',
  params: {
    ...video.sizeParams('a frame', { width: 32, height: 32 }),
    ...video.mixedPlaneParams(4),
    runtimeControl: video.runtimeControl,
    isFixed: flag({ default: false, doc: 'Pads and cuts to its size' }),
    replacesControl: flag({ default: false, doc: 'Sends its own control packets' }),
    outputBits: int({ min: 4, max: 20, doc: 'For other packets only' }),
    outputParallel: int({ min: 1, max: 4, doc: 'For other packets only' }),
  },
  derive(p) {
    const input = video.streamFormat(p);
    const output = {
      ...input,
      bits: p.outputBits ?? input.bits,
      parallel: p.outputParallel ?? input.parallel,
    };
    return { ...p, links: video.filterLinks(input, output, p.runtimeControl ? map : undefined) };
  },
  timing: () => ({ latency: video.frameLatency + 2, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  model: (config) =>
    video.frameModel(config.links, {
      size: config,
      replacesControl: config.replacesControl,
      announce: ({ field }) => (config.replacesControl ? field : undefined),
      frame({ planes, field, registers: [registers] }) {
        const { format } = config.links.inputs[0];
        const fitted = config.isFixed
          ? video.fitPlanes(format, planes, config.width * config.height)
          : planes;
        const offset = registers?.value('offset') ?? 0;
        return {
          planes: fitted.map((plane) =>
            plane.map((sample) => (sample + offset) % 2 ** format.bits),
          ),
          field: config.replacesControl ? field : undefined,
        };
      },
    }),
  rtl(m, io, config) {
    const { isFixed, replacesControl } = config;
    const { bits, parallel, sequence } = io.outputs[0].format;
    const registers = config.runtimeControl
      ? serveRegisters(m, 'control', io.buses[0], map)
      : undefined;
    video.processFrames(
      m,
      io,
      { registers, size: config, replacesControl, announces: replacesControl },
      (frame) => {
        const offset = registers && frame.latch('offset', registers.offset.value.extend(bits));
        const input = isFixed
          ? video.fitFrame(m, 'fitted', frame, { ...config, sequence }).samples
          : frame.samples;
        const samples = video.samplePipeline(m, 'add', { input, latency: 2 }, (stages, symbols) =>
          Array.from({ length: parallel }, (_, lane) =>
            video.delayed(
              stages,
              `sum${lane}_`,
              symbols[lane % symbols.length].resize(bits).addWrap(offset ?? 0),
              2,
            ),
          ),
        );
        const isEmpty = isFixed ? undefined : frame.isOpen.not();
        return { samples, isEmpty, field: replacesControl ? frame.field : undefined };
      },
    );
  },
  stimulus: (config, context) =>
    video.packetStimulus(context, config.isFixed ? { size: config } : video.nominalSizes(config)),
  randomParams: () => ({}),
  pictures: {
    maxPlanes: 4,
    input: (config) => ({
      samplings: ['444', '422', '420'],
      ...(config.isFixed && { fixed: config }),
    }),
  },
});
