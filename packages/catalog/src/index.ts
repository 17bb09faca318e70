/** @module @ip/catalog */
import { quoted, Refusal, suggestion } from '@ip/common';
import type { Core } from '@ip/core';

const loaders: Readonly<Record<string, () => Promise<Core>>> = {
  'conv-encoder': async () => (await import('@ip/conv-encoder')).convEncoder,
  fir: async () => (await import('@ip/fir')).fir,
  'fir-da': async () => (await import('@ip/fir-da')).firDa,
  'fir-serial': async () => (await import('@ip/fir-serial')).firSerial,
  'fp-abs': async () => (await import('@ip/fp-abs')).fpAbs,
  'fp-acc': async () => (await import('@ip/fp-acc')).fpAcc,
  'fp-add-sub': async () => (await import('@ip/fp-add-sub')).fpAddSub,
  'fp-atan': async () => (await import('@ip/fp-atan')).fpAtan,
  'fp-compare': async () => (await import('@ip/fp-compare')).fpCompare,
  'fp-convert': async () => (await import('@ip/fp-convert')).fpConvert,
  'fp-div': async () => (await import('@ip/fp-div')).fpDiv,
  'fp-exp': async () => (await import('@ip/fp-exp')).fpExp,
  'fp-functions': async () => (await import('@ip/fp-functions')).fpFunctions,
  'fp-inv': async () => (await import('@ip/fp-inv')).fpInv,
  'fp-inv-sqrt': async () => (await import('@ip/fp-inv-sqrt')).fpInvSqrt,
  'fp-log': async () => (await import('@ip/fp-log')).fpLog,
  'fp-matrix-inv': async () => (await import('@ip/fp-matrix-inv')).fpMatrixInv,
  'fp-matrix-mult': async () => (await import('@ip/fp-matrix-mult')).fpMatrixMult,
  'fp-mult': async () => (await import('@ip/fp-mult')).fpMult,
  'fp-sincos': async () => (await import('@ip/fp-sincos')).fpSincos,
  'fp-sqrt': async () => (await import('@ip/fp-sqrt')).fpSqrt,
  'posphy-l2': async () => (await import('@ip/posphy-l2')).posphyL2,
  'posphy-l3': async () => (await import('@ip/posphy-l3')).posphyL3,
  'posphy-l4': async () => (await import('@ip/posphy-l4')).posphyL4,
  'rapidio-parallel': async () => (await import('@ip/rapidio-parallel')).rapidioParallel,
  'rapidio-serial': async () => (await import('@ip/rapidio-serial')).rapidioSerial,
  seriallite: async () => (await import('@ip/seriallite')).seriallite,
  'video-afd-extractor': async () => (await import('@ip/video-afd-extractor')).videoAfdExtractor,
  'video-afd-inserter': async () => (await import('@ip/video-afd-inserter')).videoAfdInserter,
  'video-chroma-resampler': async () =>
    (await import('@ip/video-chroma-resampler')).videoChromaResampler,
  'video-clipper': async () => (await import('@ip/video-clipper')).videoClipper,
  'video-clocked-input': async () => (await import('@ip/video-clocked-input')).videoClockedInput,
  'video-clocked-output': async () => (await import('@ip/video-clocked-output')).videoClockedOutput,
  'video-control-sync': async () => (await import('@ip/video-control-sync')).videoControlSync,
  'video-csc': async () => (await import('@ip/video-csc')).videoCsc,
  'video-deinterlacer': async () => (await import('@ip/video-deinterlacer')).videoDeinterlacer,
  'video-deinterlacer-ii': async () =>
    (await import('@ip/video-deinterlacer-ii')).videoDeinterlacerII,
  'video-fir': async () => (await import('@ip/video-fir')).videoFir,
  'video-frame-buffer': async () => (await import('@ip/video-frame-buffer')).videoFrameBuffer,
  'video-frame-reader': async () => (await import('@ip/video-frame-reader')).videoFrameReader,
  'video-gamma': async () => (await import('@ip/video-gamma')).videoGamma,
  'video-interlacer': async () => (await import('@ip/video-interlacer')).videoInterlacer,
  'video-median': async () => (await import('@ip/video-median')).videoMedian,
  'video-mixer': async () => (await import('@ip/video-mixer')).videoMixer,
  'video-plane-sequencer': async () =>
    (await import('@ip/video-plane-sequencer')).videoPlaneSequencer,
  'video-scaler': async () => (await import('@ip/video-scaler')).videoScaler,
  'video-scaler-ii': async () => (await import('@ip/video-scaler-ii')).videoScalerII,
  'video-switch': async () => (await import('@ip/video-switch')).videoSwitch,
  'video-test-pattern': async () => (await import('@ip/video-test-pattern')).videoTestPattern,
  viterbi: async () => (await import('@ip/viterbi')).viterbi,
};

export const coreIds: readonly string[] = Object.keys(loaders);

/** Loads one core, and no other. */
export async function loadCore(id: string): Promise<Core> {
  if (coreIds.includes(id)) return loaders[id]!();
  throw new Refusal(`there is no core ${quoted(id)}; ${suggestion(id, coreIds)}`);
}

export interface CoreSummary {
  readonly id: string;
  readonly family: string;
  readonly summary: string;
  readonly presets: readonly string[];
}

/** Loads every core. `@ip/catalog/summaries.json` holds the same, ready made. */
export async function summarise(): Promise<CoreSummary[]> {
  const cores = await Promise.all(coreIds.map(loadCore));
  return cores.map(({ id, declaration: { family, summary }, presetNames }) => ({
    id,
    family,
    summary,
    presets: presetNames,
  }));
}
