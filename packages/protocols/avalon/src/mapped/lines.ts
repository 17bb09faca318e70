import { bool, uint } from '@ip/hdl';
import type {
  Bool,
  BundleDescription,
  BundleMember,
  PortDeclarer,
  Signal,
  Type,
  Value,
  Wire,
} from '@ip/hdl';
import { dropped, tied } from '../absent.js';
import type { AvalonCommand, AvalonMmProperties, AvalonMmRole, AvalonReply } from './options.js';

interface Line {
  readonly type: Type;
  readonly hasPort: boolean;
  /** What it reads as without a port. */
  readonly absent: unknown;
  /** Without a port, to drive it with anything else would lose a transfer or a part of one. */
  readonly isBinding?: boolean;
}

type Lines<Group> = Readonly<Record<keyof Group, Line>>;

/** Values for some of a group of lines. */
export type LineValues<Group extends Record<string, Signal>> = {
  readonly [K in keyof Group]?: Value<Group[K]>;
};

const flag = (hasPort: boolean): Line => ({ type: bool, hasPort, absent: false });

function number(width: number, hasPort: boolean, absent = 0n): Line {
  return { type: uint(width), hasPort, absent };
}

const binding = (line: Line): Line => ({ ...line, isBinding: true });

/** A command as it is on the pins. */
export type CommandPins = AvalonCommand & Readonly<Record<'chipSelect', Bool>>;

export function commandLines(p: AvalonMmProperties): Lines<CommandPins> {
  return {
    address: number(p.addressWidth, p.addressWidth > 0),
    chipSelect: flag(p.chipSelect),
    read: p.chipSelect && !p.keepsRead ? flag(false) : binding(flag(p.read)),
    write: binding(flag(p.write)),
    writeData: number(p.dataWidth, p.write),
    byteEnable: binding(number(p.symbols, p.byteEnable, uint(p.symbols).max)),
    burstCount: binding(number(Math.max(p.burstCountWidth, 1), p.burstCountWidth > 0, 1n)),
    beginBurstTransfer: flag(p.beginBurstTransfer),
    lock: flag(p.lock),
    debugAccess: flag(p.debugAccess),
  };
}

export function replyLines(p: AvalonMmProperties): Lines<AvalonReply> {
  return {
    waitRequest: binding(flag(p.waitRequest)),
    readData: number(p.dataWidth, p.read),
    readDataValid: flag(p.readDataValid),
    response: number(2, p.response),
    writeResponseValid: flag(p.writeResponseValid),
  };
}

export function describeBus(p: AvalonMmProperties, side: 'master' | 'slave'): BundleDescription {
  const entries = Object.entries(p).filter(([key]) => key !== 'names');
  const properties = Object.fromEntries(entries) as BundleDescription['properties'];
  return { protocol: 'avalon-mm', initiates: side === 'master', properties };
}

/** Declares the ports of one bundle. */
export class LineDeclarer {
  private readonly names: AvalonMmProperties['names'];
  private readonly description: BundleDescription;

  constructor(
    private readonly ports: PortDeclarer,
    private readonly bundle: string,
    properties: AvalonMmProperties,
    side: 'master' | 'slave',
  ) {
    this.names = properties.names;
    this.description = describeBus(properties, side);
  }

  incoming<Group>(lines: Lines<Group>): Group {
    return this.each(lines, (port, { type, hasPort, absent }, member) =>
      hasPort ? this.ports.incoming(port, type, member) : type.of(absent),
    ) as Group;
  }

  outgoing<Group extends Record<string, Signal>>(
    lines: Lines<Group>,
  ): { signals: Group; drive: (values: LineValues<Group>) => void } {
    const wires = this.each(
      lines,
      (port, { type, hasPort, absent, isBinding }, member): Wire<Signal> => {
        if (hasPort) return this.ports.outgoing(port, type, member);
        return isBinding === true ? tied(port, type, absent) : dropped(type, absent);
      },
    );
    const drive = (values: LineValues<Group>): void => {
      for (const [role, wire] of Object.entries(wires)) {
        if (values[role] !== undefined) wire.set(values[role]);
      }
    };
    return { signals: wires as unknown as Group, drive };
  }

  private each<T>(
    lines: Readonly<Record<string, Line>>,
    declare: (port: string, line: Line, member: BundleMember) => T,
  ): Record<string, T> {
    const { bundle, description } = this;
    const declared = Object.entries(lines).map(([role, line]) => {
      const suffix = this.names[role as AvalonMmRole] ?? role.toLowerCase();
      const member = { bundle, role: role.toLowerCase(), description };
      return [role, declare(`${bundle}_${suffix}`, line, member)] as const;
    });
    return Object.fromEntries(declared);
  }
}
