import type { RegisterMap, RegisterSpec } from '@ip/avalon';
import { controlMap, type Links } from '@ip/video';
import { directions, type Direction, type Scaling } from './scaling.js';

export interface TableAddresses {
  readonly writeBank: number;
  readonly readBank: number;
  readonly phase: number;
  /** Of the first. Where both directions have the same, they share these registers. */
  readonly taps: number;
}

export interface Addresses extends Record<Direction, TableAddresses> {
  readonly outputWidth: number;
  readonly outputHeight: number;
}

/** What both scalers derive from their parameters. */
export interface ScalerConfig {
  readonly scaling: Scaling;
  readonly addresses: Addresses;
  readonly map: RegisterMap | undefined;
  readonly links: Links;
}

/** Of a size, a bank or a phase. */
const numberBits = 16;

function register(
  offset: number,
  doc: string,
  { width = numberBits, reset = 0 } = {},
): RegisterSpec {
  return { offset, doc, fields: { value: { width, access: 'writeOnly', reset, doc } } };
}

/** The directions whose tables have a memory, and so can be written. */
export function writableDirections({
  hasRuntimeTables,
  sharesTables,
}: Scaling): readonly Direction[] {
  if (!hasRuntimeTables) return [];
  return sharesTables ? ['horizontal'] : directions;
}

/** The array of registers from which a direction's phase is committed. */
export function tapRegisterName({ horizontal, vertical }: Addresses, direction: Direction): string {
  return horizontal.taps === vertical.taps ? 'taps' : `${direction}Taps`;
}

function tableRegisters(scaling: Scaling, addresses: Addresses): Record<string, RegisterSpec> {
  const { method } = scaling;
  if (method.kind !== 'polyphase' || !scaling.hasRuntimeTables) return {};
  const registers: Record<string, RegisterSpec> = {};
  for (const direction of directions) {
    const doc = `The bank of ${direction} coefficients in use, from the next frame`;
    registers[`${direction}ReadBank`] = register(addresses[direction].readBank, doc);
  }
  for (const direction of writableDirections(scaling)) {
    const { writeBank, phase, taps } = addresses[direction];
    const name = tapRegisterName(addresses, direction);
    const served = name === 'taps' ? [method.horizontal, method.vertical] : [method[direction]];
    const width = Math.max(...served.map(({ format }) => format.width));
    registers[`${direction}WriteBank`] = register(
      writeBank,
      `The bank that ${direction} phases go to`,
    );
    registers[`${direction}Phase`] = register(
      phase,
      `A write stores the taps as this ${direction} phase`,
    );
    registers[name] = {
      ...register(taps, "A coefficient of the next phase to store, in two's complement", { width }),
      count: Math.max(...served.map((filter) => filter.taps)),
    };
  }
  if (scaling.sharesTables) {
    // It keeps its address, so that loading a vertical table cannot wrap round to Go.
    registers.verticalPhase = {
      offset: addresses.vertical.phase,
      doc: 'Writes are ignored, as are those to the other vertical write registers',
      fields: { unused: { access: 'constant', doc: 'The horizontal table serves both ways' } },
    };
  }
  return registers;
}

/** Undefined for a scaler with nothing to set at run time. */
export function scalerMap(
  scaling: Scaling,
  addresses: Addresses,
  dataWidth: number,
): RegisterMap | undefined {
  const { output, hasRuntimeSize, hasRuntimeTables } = scaling;
  if (!hasRuntimeSize && !hasRuntimeTables) return undefined;
  const sizes = {
    outputWidth: register(addresses.outputWidth, 'Pixels in an output row, from the next frame', {
      reset: output.width,
    }),
    outputHeight: register(addresses.outputHeight, 'Output rows, from the next frame', {
      reset: output.height,
    }),
  };
  return controlMap(dataWidth, {
    ...(hasRuntimeSize && sizes),
    ...tableRegisters(scaling, addresses),
  });
}
