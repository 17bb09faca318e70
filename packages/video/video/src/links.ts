import { defineRegisterMap, type AvalonMmOptions } from '@ip/avalon';
import type { RegisterMap, RegisterSpecs } from '@ip/avalon';
import type { AddressMap } from '@ip/core';
import type { StreamFormat } from './format.js';
import type { MasterLink, MemoryLink } from './memory/links.js';

export interface StreamLink {
  /** The start of its ports' names. */
  readonly name: string;
  readonly format: StreamFormat;
}

export interface BusLink {
  readonly name: string;
  readonly map: AddressMap;
  /** By default `chipselect`, and two wait states in a read. */
  readonly signals?: Omit<AvalonMmOptions, 'addressWidth' | 'dataWidth'>;
  /** Addresses at which a write can set the core to work. By default that of Go. */
  readonly triggers?: readonly number[];
  /** The name of its interrupt pin, whose level comes with each reply. */
  readonly interrupt?: string;
}

/** All that a core is connected by. Its ports, bench and model follow from this. */
export interface Links {
  readonly inputs: readonly StreamLink[];
  readonly outputs: readonly StreamLink[];
  readonly buses: readonly BusLink[];
  readonly masters?: readonly MasterLink[];
  readonly memory?: MemoryLink;
  /**
   * The output moves only during a `take`, though the core has an input. That fixes the order of
   * the two sides, for a core that drops or repeats frames by it.
   */
  readonly isPaced?: boolean;
  /** By default `clock` and `reset`. */
  readonly pins?: { readonly clock: string; readonly reset: string };
}

/** `din`, `dout` and, given a map, the slave `control_av`. */
export function filterLinks(input: StreamFormat, output = input, map?: AddressMap): Links {
  return {
    inputs: [{ name: 'din', format: input }],
    outputs: [{ name: 'dout', format: output }],
    buses: map === undefined ? [] : [{ name: 'control_av', map }],
  };
}

export const needsTakes = ({ inputs, isPaced = false }: Links): boolean =>
  isPaced || inputs.length === 0;

export function busOptions({ map, signals }: BusLink): AvalonMmOptions {
  const { addressWidth, dataWidth } = map;
  return { addressWidth, dataWidth, ...(signals ?? { chipSelect: true, readWait: 2 }) };
}

export const goAndStatus = {
  control: {
    offset: 0,
    doc: 'Starts and stops the core',
    fields: { go: { access: 'readWrite', doc: 'While it is 0, no new frame is begun' } },
  },
  status: {
    offset: 1,
    doc: 'What the core is doing',
    fields: {
      running: { access: 'readOnly', doc: 'A frame is under way, or Go has stayed set since one' },
    },
  },
} as const;

/** Go and Status at 0 and 1, then a core's own registers. */
export function controlMap<const R extends RegisterSpecs>(
  dataWidth: number,
  registers: R,
): RegisterMap<typeof goAndStatus & R> {
  return defineRegisterMap({
    name: 'control',
    dataWidth,
    registers: { ...goAndStatus, ...registers },
  });
}
