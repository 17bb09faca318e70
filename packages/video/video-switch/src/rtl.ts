import { serveRegisters } from '@ip/avalon';
import { range } from '@ip/common';
import { allOf, anyOf, bool, mux, reduceTree, reg, struct } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { packetTypes, type VideoInput, type VideoIo, type VideoOutput } from '@ip/video';
import type { SwitchConfig } from './params.js';

type Offer = Struct<{ data: UInt; sop: Bool; eop: Bool; valid: Bool }>;

/** By output, then by input. No row or column has two. */
type Routes = readonly (readonly Bool[])[];

interface Lane {
  readonly offer: Offer;
  /** After this clock it is between frames. */
  readonly rests: Bool;
}

/**
 * Whole packets from one input. `isWanted` is its output's ready: both sides have ready latency 1,
 * so a beat that arrives always has a place to go, and no skid buffer is needed. To see a start of
 * packet that ends the one before, a beat that is not marked as last waits for the next.
 */
function openLane(
  m: Builder,
  { port }: VideoInput,
  { isWanted, stops }: Record<'isWanted' | 'stops', Bool>,
): Lane {
  const { data, sop, eop } = port.beat;
  const { isFull, isEnd, isHeader, bits, wasVideo, isMidFrame } = m.regs({
    isFull: reg(bool, { reset: false }),
    isEnd: reg(bool, { reset: true }),
    isHeader: reg(bool),
    bits: reg(data.type),
    wasVideo: reg(bool),
    isMidFrame: reg(bool, { reset: false }),
  });
  const typeOf = (header: UInt): UInt => header.truncate(Math.min(4, header.width));
  const { leaves, isLast, loads } = m.named({
    leaves: allOf([port.accepts, isFull, isEnd.or(port.valid)]),
    isLast: isEnd.or(sop),
    loads: port.fire.and(sop.or(isEnd.not())),
  });
  isFull.next(loads.or(isFull.and(leaves.not())));
  m.when(loads, () => {
    bits.next(mux(sop, typeOf(data).extend(data), data));
    isHeader.next(sop);
    isEnd.next(eop);
    m.when(sop, () => wasVideo.next(typeOf(data).eq(packetTypes.video)));
  });

  const rests = m.name('rests', mux(leaves, isLast.and(wasVideo), isMidFrame.not()));
  isMidFrame.next(rests.not());
  port.ready.set(isWanted.and(stops.and(rests).not()));
  const type = struct({ data: data.type, sop: bool, eop: bool, valid: bool });
  return { offer: type.of({ data: bits, sop: isHeader, eop: isLast, valid: leaves }), rests };
}

function driveOutput(
  m: Builder,
  { port }: VideoOutput,
  lanes: readonly Lane[],
  route: readonly Bool[],
): void {
  const picked = lanes.map(({ offer }, input) => mux(route[input]!, offer.bits, 0));
  const offer = m
    .name(
      'offer',
      reduceTree(picked, (a, b) => a.or(b)),
    )
    .as(lanes[0]!.offer.type);
  const stage = m.in(m.domain.withEnable(port.accepts));
  port.drive({
    valid: stage.delay('is_full', offer.valid, { reset: false }).and(port.accepts),
    beat: port.beat.type.of({
      data: stage.delay('held', offer.data),
      sop: stage.delay('is_header', offer.sop),
      eop: stage.delay('is_last', offer.eop),
      channel: 0,
      error: 0,
      empty: 0,
    }),
  });
}

/** Of several bits in a request the lowest counts, and of two outputs the lower gets the input. */
function loadRoutes(m: Builder, requests: readonly UInt[], loads: Bool): Routes {
  const isTaken = range(requests[0]!.width).map(() => bool.of(false));
  return requests.map((request, output) =>
    isTaken.map((wasTaken, input) => {
      const isAsked = request.bit(input).and(request.truncate(input).eq(0));
      const route = m.reg(`route${output}_from${input}`, bool, { reset: false });
      m.when(loads, () => route.next(isAsked.and(wasTaken.not())));
      isTaken[input] = wasTaken.or(isAsked);
      return route;
    }),
  );
}

/** Routes one kind of stream, video or alpha. It returns whether all its inputs rest. */
function crossbar(
  m: Builder,
  { inputs, outputs }: Pick<VideoIo, 'inputs' | 'outputs'>,
  { routes, stops }: { routes: Routes; stops: Bool },
): Bool {
  const lanes = inputs.map((link, input) => {
    const isWanted = anyOf(
      outputs.map(({ port }, output) => port.ready.and(routes[output]![input]!)),
    );
    return openLane(m.scope(link.name), link, { isWanted, stops });
  });
  outputs.forEach((link, output) => driveOutput(m.scope(link.name), link, lanes, routes[output]!));
  return allOf(lanes.map(({ rests }) => rests));
}

export function rtl(m: Builder, io: VideoIo, config: SwitchConfig): void {
  const { control, status, outputSwitch, route } = serveRegisters(
    m,
    'control',
    io.buses[0]!,
    config.map,
  );
  const isStopped = m.reg('is_stopped', bool, { reset: true });
  const wantsStop = m.name('wants_stop', control.go.not().or(outputSwitch.pending));
  const stops = m.name('stops', wantsStop.or(isStopped));
  const routes = loadRoutes(
    m,
    route.map(({ inputs }) => inputs),
    isStopped,
  );

  const { inputs, outputs } = config;
  const resting = range(io.inputs.length / inputs).map((kind) => {
    const ports = {
      inputs: io.inputs.slice(kind * inputs, (kind + 1) * inputs),
      outputs: io.outputs.slice(kind * outputs, (kind + 1) * outputs),
    };
    return crossbar(m, ports, { routes, stops });
  });
  isStopped.next(allOf([wantsStop, ...resting]));
  m.when(isStopped, () => outputSwitch.pending.next(false));
  status.running.set(isStopped.not());
}
