import type { AvalonMaster, AvalonMmOptions } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import { bool, uint, type Bool, type Signal, type UInt } from '@ip/hdl';
import type { AxiOutcome } from '../lite/adapters.js';
import { driveAxiLite } from '../lite/agents.js';
import { axiResponses, type AxiLiteMaster } from '../lite/ports.js';
import type { Pins } from '../wrapper/lines.js';
import type { BusPlan } from '../wrapper/plan.js';
import { masterOnWires } from '../wrapper/registers.js';
import type { BenchSide, Bridge } from './bridge.js';

interface Command {
  readonly valid: Bool;
  readonly isWrite: Bool;
  /** In words. */
  readonly address: UInt;
  readonly data: UInt;
  readonly lanes: UInt | undefined;
}

function overAxi(h: Harness, plan: BusPlan, port: AxiLiteMaster, command: Command): AxiOutcome {
  const { dataWidth } = plan.options;
  const strobes = uint(dataWidth / 8);
  return driveAxiLite(h, plan.name, port, {
    valid: command.valid,
    isWrite: command.isWrite,
    address: command.address.shl(Math.log2(dataWidth / 8)),
    data: command.data.extend(dataWidth),
    strobes: command.lanes?.extend(strobes) ?? strobes.of(strobes.max),
  });
}

/** The same port with a timing that lets a command take as long as AXI does. */
function patient({ avalon }: BusPlan): AvalonMmOptions {
  const fixed = { readWait: 0, writeWait: 0, readLatency: 0 };
  return { ...avalon, ...fixed, waitRequest: true, readDataValid: avalon.read };
}

function serveHandle(h: Harness, plan: BusPlan, port: AxiLiteMaster): AvalonMaster {
  const m = h.m.scope(`${plan.name}_bridge`);
  const { master, wires } = masterOnWires(m, patient(plan));
  const { read, write, writeData, byteEnable } = master.command;
  const { done, data, response } = overAxi(h, plan, port, {
    valid: read.or(write),
    isWrite: write,
    address: master.wordAddress,
    data: writeData,
    lanes: plan.avalon.byteEnable ? byteEnable : undefined,
  });

  const replies: Record<string, Signal> = {
    waitrequest: done.not(),
    readdatavalid: m.delay('was_read', done.and(read), { reset: false }),
    writeresponsevalid: m.delay('was_written', done.and(write), { reset: false }),
    readdata: m.delay('word', data.truncate(plan.avalon.dataWidth)),
    response: m.delay('response', response),
  };
  for (const [role, value] of Object.entries(replies)) wires.get(role)?.set(value);
  if (!plan.avalon.response) {
    m.assert(done.not().or(response.eq(axiResponses.okay)), `${plan.name}: an access failed`);
  }
  return master;
}

function servePins(h: Harness, plan: BusPlan, port: AxiLiteMaster, pins: Pins, valid: Bool): Bool {
  const read = (role: string): UInt | undefined => {
    const piece = plan.pieces.get(role);
    return piece && pins.read(piece);
  };
  const { done, data, response } = overAxi(h, plan, port, {
    valid,
    isWrite: read('write')?.any() ?? bool.of(false),
    address: (read('address') ?? uint(0).zero).shr(plan.avalon.wordShift),
    data: read('writedata') ?? uint(0).zero,
    lanes: read('byteenable'),
  });

  const replies: Record<string, Signal> = {
    readdata: data.truncate(plan.avalon.dataWidth),
    hit: done.and(response.eq(axiResponses.okay)),
    response,
  };
  for (const [role, piece] of plan.pieces) {
    if (!piece.line.isInput) pins.write(piece, replies[role] ?? piece.line.type.zero);
  }
  return done;
}

/** Carries a bus over AXI4-Lite: from its Avalon handle or, if it has none, from its pins. */
export function busBridge(
  h: Harness,
  plan: BusPlan,
  port: AxiLiteMaster,
  { pins, hasHandle }: { pins: Pins; hasHandle: boolean },
): Bridge {
  const { domain } = plan;
  if (hasHandle) {
    const master = serveHandle(h, plan, port);
    for (const piece of plan.pieces.values()) pins.write(piece, piece.line.type.zero);
    return { domain, adapt: () => master, finish: () => undefined };
  }

  const accepts = h.m.wire(`${plan.name}_accepts`, bool);
  const finish = ({ offered }: BenchSide): undefined => {
    if (offered === undefined)
      throw new Error(`the bench must call wrapper.send for ${plan.bundle}`);
    accepts.set(servePins(h, plan, port, pins, offered));
    return undefined;
  };
  return { domain, accepts, finish };
}
