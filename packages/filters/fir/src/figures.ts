import type { Figure } from '@ip/core';
import { gainFigures } from '@ip/filter';
import type { FirConfig } from './config.js';
import { gainOptions } from './output-bits.js';

export function figures(config: FirConfig): Record<string, Figure> {
  const { banks, sink, source } = config;
  const fractionBits = config.inputFractionBits + config.coefficientFractionBits;
  const wires = (side: string, count: number): Figure => ({
    value: count,
    doc: `Samples side by side on ${side}_data`,
  });
  const perWire = (side: string, count: number): Figure => ({
    value: count,
    doc: `Channels that take turns on each ${side} wire`,
  });

  return {
    taps: { value: config.taps, doc: 'In each bank' },
    banks: { value: banks.length, doc: 'Sets of taps' },
    coefficientScale: { value: config.scale, doc: 'What the given taps were multiplied by' },
    quantisedCoefficients: { value: banks.length === 1 ? banks[0] : banks, doc: 'As built' },
    fullWidth: { value: config.fullWidth, doc: 'Bits in the exact sum' },
    outputWidth: { value: config.output.width, doc: 'Bits in an output sample, which is signed' },
    outputFractionBits: {
      value: fractionBits - config.outputLsbDrop,
      doc: 'Those of the input and the taps, less the dropped low bits',
    },
    ...gainFigures(gainOptions(config)),
    wiresIn: wires('ast_sink', sink.wires),
    channelsPerWireIn: perWire('input', sink.perWire),
    wiresOut: wires('ast_source', source.wires),
    channelsPerWireOut: perWire('output', source.perWire),
  };
}
