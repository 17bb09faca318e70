import { defineRegisterMap } from '@ip/avalon';
import { bitField as bit, numberRegister as number } from '@ip/raster';

export const registers = defineRegisterMap({
  name: 'control',
  dataWidth: 16,
  registers: {
    control: {
      offset: 0,
      doc: 'Starts and stops the core',
      fields: {
        go: bit(0, 'readWrite', 'Output starts, or stops, at the next field of the set order'),
        formatInterrupt: bit(1, 'readWrite', 'Enables the interrupt for a new format'),
        stableInterrupt: bit(2, 'readWrite', 'Enables the interrupt for a change of stability'),
        syncOutputs: bit(3, 'readWrite', 'Enables sof, sof_locked and refclk_div'),
      },
    },
    status: {
      offset: 1,
      doc: 'What the core has found. Any write clears the overflow bit',
      fields: {
        running: bit(0, 'readOnly', 'Fields are being sent'),
        hasWidth: bit(3, 'readOnly', 'The active samples are known'),
        hasF0: bit(4, 'readOnly', 'The lines of the frame or of F0 are known'),
        hasTotal: bit(5, 'readOnly', 'The total samples are known'),
        hasF1: bit(6, 'readOnly', 'The lines of F1 are known'),
        isInterlaced: bit(7, 'readOnly', 'The video is interlaced'),
        isStable: bit(8, 'readOnly', 'Two of the last three lines were equally long'),
        overflow: bit(9, 'readOnly', 'The FIFO has overflowed'),
        hasFormat: bit(10, 'readOnly', 'The whole format is known'),
      },
    },
    interrupt: {
      offset: 2,
      doc: 'Why status_update_int is high',
      fields: {
        format: bit(1, 'writeOneToClear', 'The format has become known, or has changed'),
        stable: bit(2, 'writeOneToClear', 'The video has become stable, or unstable'),
      },
    },
    usedWords: number(3, 'readOnly', 'Beats in the FIFO'),
    width: number(4, 'readOnly', 'Active samples in a line'),
    f0Height: number(5, 'readOnly', 'Active lines in the frame or in F0'),
    f1Height: number(6, 'readOnly', 'Active lines in F1'),
    totalSamples: number(7, 'readOnly', 'Samples in a line, with its blanking'),
    f0Lines: number(8, 'readOnly', 'Lines from the start of the F0 picture to the next picture'),
    f1Lines: number(9, 'readOnly', 'Lines from the start of the F1 picture to the next picture'),
    standard: number(10, 'readOnly', 'What is on vid_std'),
    sofSample: {
      offset: 11,
      doc: "Where sof rises, counted from F0's vertical sync",
      fields: {
        subsample: { width: 2, access: 'readWrite', doc: 'Clocks into the sample' },
        sample: { offset: 2, width: 14, access: 'readWrite', doc: 'Samples into the line' },
      },
    },
    sofLine: number(12, 'readWrite', "Lines from F0's vertical sync to sof"),
    divider: number(13, 'readWrite', 'Samples between pulses of refclk_div, less one'),
  },
});

/** The registers that hold what is measured, and the bits of Status that do. */
export const measuredNumbers = [
  'width',
  'f0Height',
  'f1Height',
  'totalSamples',
  'f0Lines',
  'f1Lines',
] as const;

export const measuredFlags = [
  'hasWidth',
  'hasF0',
  'hasTotal',
  'hasF1',
  'isInterlaced',
  'isStable',
  'hasFormat',
] as const;

export type MeasuredNumber = (typeof measuredNumbers)[number];
export type MeasuredFlag = (typeof measuredFlags)[number];
