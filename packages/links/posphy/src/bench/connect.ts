import { atlanticFifo, atlanticWord, checkAtlantic, connectAtlantic } from '@ip/atlantic';
import { driveAtlantic, formatOf, hasParityError, isAwake } from '@ip/atlantic';
import { monitorAtlantic, parityFor } from '@ip/atlantic';
import type { AtlanticPort, AtlanticReceiver, AtlanticSender, SlaveSink } from '@ip/atlantic';
import { clog2 } from '@ip/common';
import { bool, type Outside } from '@ip/hdl';
import type { LinkHarness } from '@ip/link';
import { posphyModule } from '../rtl/instance.js';
import { Pins } from '../rtl/pins.js';
import { ownResetsOf, releaseOwnResets, sinksOf, type BPort, type Ports } from '../rtl/ports.js';
import type { Structure } from '../structure.js';
import { farEndOf } from './far-end.js';
import { joinBus } from './wire.js';

const portOf = (ports: Outside<Ports>, index: number): BPort => ports[`b${index + 1}`]!;

function feed(link: LinkHarness, name: string, lane: number, port: AtlanticSender): void {
  const { options } = port;
  const words = link.send(lane).map(({ dat, sop, eop, mty, err }) => {
    const par = parityFor(options, dat, bool.of(false));
    return atlanticWord(options).of({ dat, sop, eop, mty, err, par, adr: 0 });
  });
  driveAtlantic(link.h, name, port, words);
}

/** The reader takes a parity error, as well as `err`, to mean that a packet is bad. */
function drain(link: LinkHarness, name: string, lane: number, port: AtlanticReceiver): void {
  const hold = link.mayRead(lane).not();
  const isNew = monitorAtlantic(link.h, name, port, { hold, waitsForDav: true, parity: false });
  const { dat, sop, eop, mty, err } = port.word;
  const isBad = err.or(hasParityError(port.options, port.word));
  link.receive(lane, isNew, { dat, sop, eop, mty, err: isBad });
}

/** The slave that a B with no FIFO needs, with just the room that B declares. */
function buffered(link: LinkHarness, name: string, port: SlaveSink): AtlanticReceiver {
  const { m } = link.h;
  const { width, parity, lateWords } = formatOf(port.options);
  const burst = lateWords + 2;
  const slave = m.instance(`${name}_slave`, atlanticFifo, {
    link: { width, parity },
    depth: 2 ** clog2(burst + 16),
    input: { role: 'slave', threshold: burst, burst },
    output: { role: 'slave', threshold: 4, burst: 4 },
  });
  connectAtlantic(port, slave.din);
  // A fault on the wire can send words to a port that has no room.
  const { own, bitErrorRate, pull } = link.faults;
  const flow = [own, bitErrorRate, pull].every((fault) => fault === undefined);
  checkAtlantic(m, `${name}_passing`, port, { parity: false, flow });
  link.alarm('overflow', slave.overflow!);
  return slave.dout;
}

function attach(link: LinkHarness, name: string, lane: number, port: AtlanticPort): void {
  if (port.role === 'masterSource' || port.role === 'slaveSource') feed(link, name, lane, port);
  else drain(link, name, lane, port);
}

function watchFaults(
  link: LinkHarness,
  ports: Outside<Ports>,
  structure: Structure,
  at?: string,
): void {
  for (const { name, domain, faults } of sinksOf(structure)) {
    for (const fault of faults) {
      link.in(at ?? domain).alarm(fault.replace('_', ' '), ports[`${name}_${fault}`]!.any());
    }
  }
}

/** Builds a far end for each POS-PHY interface, and puts the traffic on every Atlantic port. */
export function connectBench(link: LinkHarness, dut: Outside<Ports>, structure: Structure): void {
  const attachBus = (name: string, domain: string, pins: Pins, firstLane: number): void => {
    const near = link.in(domain);
    const farEnd = farEndOf(structure, name);
    const far = near.h.m.instance(`${name}_far`, posphyModule, farEnd);
    joinBus(near, name, [pins, far.a]);
    watchFaults(link, far, farEnd, domain);
    farEnd.paths.forEach((_, index) =>
      attach(
        near,
        `${name}_far_port${index}`,
        firstLane + index,
        portOf(far, index) as AtlanticPort,
      ),
    );
  };

  if (ownResetsOf(structure).length > 0) {
    releaseOwnResets(dut, structure, isAwake(link.h.m.scope('b_resets')));
  }
  attachBus('a', 'a', dut.a, 0);
  watchFaults(link, dut, structure);
  structure.paths.forEach(({ name, domain, fifo }, index) => {
    const port = portOf(dut, index);
    if (port instanceof Pins) return attachBus(name, domain, port, index);
    const needsSlave = fifo === undefined && port.role === 'slaveSink';
    attach(link.in(domain), name, index, needsSlave ? buffered(link, name, port) : port);
  });
}
