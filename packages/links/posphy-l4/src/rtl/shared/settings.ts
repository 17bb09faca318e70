import { inDomain, input, uint, type PortSpecs, type UInt, type Wire } from '@ip/hdl';

/** A protocol setting: a constant, or an input that a bench ties to the same value. */
export interface Setting {
  readonly domain: string | null;
  readonly width: number;
  /** Modulo 2^width, as where 0 stands for 256. */
  readonly value: number;
  readonly isPin: boolean;
}

/** By the name of the pin. */
export type Settings<Name extends string = string> = Readonly<Record<Name, Setting>>;

const pinsOf = (settings: Settings): [string, Setting][] =>
  Object.entries(settings).filter(([, { isPin }]) => isPin);

const constantOf = ({ width, value }: Setting): UInt => uint(width).of(value % 2 ** width);

export function settingPorts(settings: Settings): PortSpecs {
  return Object.fromEntries(
    pinsOf(settings).map(([name, { domain, width }]) => [
      name,
      inDomain(domain, input(uint(width))),
    ]),
  );
}

/** Inside a module: each setting's pin or constant. */
export function settingValues<Name extends string>(
  io: object,
  settings: Settings<Name>,
): Record<Name, UInt> {
  const pins = io as Record<string, UInt>;
  const values = Object.entries<Setting>(settings).map(([name, setting]) => [
    name,
    setting.isPin ? pins[name] : constantOf(setting),
  ]);
  return Object.fromEntries(values) as Record<Name, UInt>;
}

/** On an instance: ties each pin to its value. */
export function tieSettings(instance: object, settings: Settings): void {
  const pins = instance as Record<string, Wire<UInt>>;
  for (const [name, setting] of pinsOf(settings)) pins[name]!.set(constantOf(setting));
}
