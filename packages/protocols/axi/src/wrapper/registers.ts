// AXI4-Lite in front of an Avalon-MM slave.
import { avalonSlave, type AvalonMaster, type AvalonMmOptions } from '@ip/avalon';
import { ceilDiv } from '@ip/common';
import { bool, mux, uint } from '@ip/hdl';
import type { Builder, Membership, PortDeclarer, Signal, Type, Wire } from '@ip/hdl';
import { serveAxiLite, type AxiAccess, type AxiOutcome } from '../lite/adapters.js';
import { axiResponses, type AxiLiteSlave } from '../lite/ports.js';
import type { Pins } from './lines.js';
import type { BusPlan } from './plan.js';

/** A master's handle on new wires, which are given by role. */
export function masterOnWires(
  m: Builder,
  options: AvalonMmOptions,
): { master: AvalonMaster; wires: Map<string, Wire<Signal>> } {
  const wires = new Map<string, Wire<Signal>>();
  const declare = <S extends Signal>(name: string, type: Type<S>, member?: Membership): Wire<S> => {
    const wire = m.wire(name, type);
    wires.set(member!.role, wire);
    return wire;
  };
  const declarer: PortDeclarer = { incoming: declare, outgoing: declare, builder: () => m };
  return { master: avalonSlave(options).outside(declarer, 'avalon'), wires };
}

function masterOf(m: Builder, plan: BusPlan, pins: Pins): AvalonMaster {
  const { master, wires } = masterOnWires(m, plan.avalon);
  for (const [role, wire] of wires) {
    const piece = plan.pieces.get(role);
    if (piece?.line.isInput === true) pins.write(piece, wire);
    else if (piece !== undefined) wire.set(pins.read(piece).as(wire.type));
  }
  return master;
}

function carryOut(m: Builder, plan: BusPlan, pins: Pins, access: AxiAccess): AxiOutcome {
  const { avalon, options } = plan;
  const { valid, isWrite } = access;
  const master = masterOf(m, plan, pins);
  const lanes = access.strobes.truncate(ceilDiv(avalon.dataWidth, 8));

  // Without byte enables, writing part of a word would spoil the rest of it.
  const { isRefused, isEmpty } = m.named({
    isRefused: mux(
      isWrite,
      lanes.any().and(lanes.all().not()).and(!avalon.byteEnable).or(!avalon.write),
      !avalon.read,
    ),
    isEmpty: isWrite.and(lanes.any().not()),
  });
  const isSkipped = m.name('is_skipped', isRefused.or(isEmpty));
  const isIssued = m.reg('is_issued', bool, { reset: false });
  const issues = m.name('issues', valid.and(isSkipped.or(isIssued).not()));
  const word = access.address.shr(Math.log2(options.dataWidth / 8));
  master.drive({
    read: issues.and(isWrite.not()).and(avalon.read),
    write: issues.and(isWrite).and(avalon.write),
    address: word.shl(avalon.wordShift),
    writeData: access.data.truncate(avalon.dataWidth),
    byteEnable: avalon.byteEnable ? mux(isWrite, lanes, lanes.type.max) : undefined,
    burstCount: 1,
    beginBurstTransfer: issues,
    lock: false,
    debugAccess: false,
  });

  const { reply } = master;
  const isWritten = avalon.writeResponseValid ? reply.writeResponseValid : master.writes;
  const done = m.name('done', isSkipped.or(isWritten).or(master.returns));
  isIssued.next(isIssued.or(master.reads).or(master.writes).and(done.not()));

  const hit = plan.pieces.get('hit');
  const isMissed = isWrite.not().and(hit !== undefined && pins.read(hit).eq(0));
  const hasResponse = isWrite.not().or(avalon.writeResponseValid).and(isSkipped.not());
  const given = mux(isMissed, axiResponses.decodeError, mux(hasResponse, reply.response, 0));
  const isSigned = plan.pieces.get('readdata')?.signed === true;
  const data = (isSigned ? reply.readData.asSigned() : reply.readData).extend(options.dataWidth);
  return {
    done,
    data: mux(isWrite.or(isMissed), 0, data.bits),
    response: mux(isRefused, uint(2).of(axiResponses.slaveError), given),
  };
}

export function wrapBus(m: Builder, plan: BusPlan, port: AxiLiteSlave, pins: Pins): void {
  serveAxiLite(m, plan.name, port, (access) => carryOut(m.scope(plan.name), plan, pins, access));
}
