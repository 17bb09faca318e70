import { serveRegisters } from '@ip/avalon';
import {
  bool,
  mux,
  uint,
  uintUpTo,
  type Bool,
  type Builder,
  type Signal,
  type UInt,
} from '@ip/hdl';
import {
  boundedSize,
  isAtMost,
  type FieldSignals,
  type GoAndStatus,
  type VideoIo,
} from '@ip/video';
import { tapRegisterName, writableDirections, type ScalerConfig } from '../registers.js';
import type { Direction, Scaling } from '../scaling.js';
import type { TableWrite } from './coefficients.js';
import { constant } from './numbers.js';

interface NumberRegister {
  readonly value: UInt;
  readonly isWritten: Bool;
}

/** The slave. Which registers it has depends on the parameters, so they go by name. */
export type Registers = GoAndStatus & Readonly<Record<string, unknown>>;

/** All that is fixed as a frame starts. */
export type Settings = Readonly<
  Record<`${'input' | 'output'}${'Width' | 'Height'}` | `${Direction}Bank` | 'interlace', UInt>
>;

export function serveScalerRegisters(
  m: Builder,
  io: VideoIo,
  { map }: ScalerConfig,
): Registers | undefined {
  return map && (serveRegisters(m, 'control', io.buses[0]!, map) as unknown as Registers);
}

const numberIn = (registers: Registers | undefined, name: string): NumberRegister =>
  registers![name] as NumberRegister;

function clamped(value: UInt, least: number, most: number): UInt {
  const type = uintUpTo(most);
  const atLeast =
    least === 0 ? value.resize(type) : mux(isAtMost(value, least - 1), least, value.resize(type));
  return mux(isAtMost(value, most), atLeast, most);
}

/** What the registers choose now. A frame takes a copy. */
function chosen(
  scaling: Scaling,
  registers: Registers | undefined,
): Omit<Settings, `input${string}` | 'interlace'> {
  const { method, output, smallestSide } = scaling;
  const size = (name: string, most: number): UInt =>
    scaling.hasRuntimeSize
      ? clamped(numberIn(registers, name).value, smallestSide, most)
      : constant(most);
  const bank = (direction: Direction): UInt =>
    method.kind === 'polyphase' && method[direction].banks > 1
      ? clamped(numberIn(registers, `${direction}ReadBank`).value, 0, method[direction].banks - 1)
      : uint(0).zero;
  const width = size('outputWidth', output.width);
  return {
    outputWidth: scaling.is422 ? width.shr(1).shl(1) : width,
    outputHeight: size('outputHeight', output.height),
    horizontalBank: bank('horizontal'),
    verticalBank: bank('vertical'),
  };
}

export type Latch = <S extends Signal>(name: string, value: S) => S;

export function latchAll<T extends Readonly<Record<string, UInt>>>(values: T, latch: Latch): T {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, latch(name, value)]),
  ) as T;
}

/** The settings of the frame whose control packet said `field`, and whether it must be dropped. */
export function frameSettings(
  m: Builder,
  scaling: Scaling,
  {
    registers,
    field,
    latch,
  }: { registers: Registers | undefined; field: FieldSignals; latch: Latch },
): { settings: Settings; isDropped: Bool } {
  const { width, height, fits } = scaling.hasRuntimeSize
    ? boundedSize(m, field, scaling.input)
    : {
        width: constant(scaling.input.width),
        height: constant(scaling.input.height),
        fits: bool.of(true),
      };
  return {
    settings: {
      ...latchAll(chosen(scaling, registers), latch),
      inputWidth: width,
      inputHeight: height,
      interlace: field.interlace,
    },
    isDropped: fits.not().or(width.bit(0).and(scaling.is422)),
  };
}

export function outputField({ outputWidth, outputHeight, interlace }: Settings): FieldSignals {
  return { width: outputWidth, height: outputHeight, interlace };
}

/** Undefined for a direction that cannot be written. */
export function tableWrite(
  m: Builder,
  { scaling, addresses }: ScalerConfig,
  registers: Registers | undefined,
  direction: Direction,
): TableWrite | undefined {
  if (!writableDirections(scaling).includes(direction)) return undefined;
  const phase = numberIn(registers, `${direction}Phase`);
  const taps = registers![tapRegisterName(addresses, direction)] as readonly NumberRegister[];
  return {
    commits: m.delay(`${direction}_commits`, phase.isWritten, { reset: false }),
    bank: numberIn(registers, `${direction}WriteBank`).value,
    phase: phase.value,
    taps: taps.map(({ value }) => value),
  };
}
