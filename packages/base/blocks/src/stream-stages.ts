import { bool, mux, reg, typeOf, type Builder, type Signal } from '@ip/hdl';
import { streamOf, type Stream } from './stream.js';

/**
 * Registers `valid` and the payload; `ready` passes back through a gate. One clock of latency and
 * a beat a clock, for a flip-flop a bit and one more.
 */
export function registerStage<S extends Signal>(
  m: Builder,
  name: string,
  input: Stream<S>,
): Stream<S> {
  const stage = m.scope(name);
  const valid = stage.reg('valid', bool, { reset: false });
  const payload = stage.reg('data', typeOf(input.payload));
  const output = streamOf<S>(m, name, { valid, payload });

  const hasRoom = stage.name('has_room', valid.not().or(output.ready));
  input.ready.set(hasRoom);
  m.when(hasRoom, () => {
    valid.next(input.valid);
    payload.next(input.payload);
  });
  return output;
}

/**
 * Registers `ready` too, so that no path runs through it either way. One clock of latency and a
 * beat a clock, for two flip-flops and a multiplexer a bit.
 */
export function skidBuffer<S extends Signal>(
  m: Builder,
  name: string,
  input: Stream<S>,
): Stream<S> {
  const skid = m.scope(name).scope('skid');
  const { empty } = skid.regs({ empty: reg(bool, { reset: true }) });
  const spare = skid.reg('data', typeOf(input.payload));
  const merged = streamOf(skid, 'next', {
    valid: input.valid.or(empty.not()),
    payload: mux<S>(empty, input.payload, spare),
  });

  input.ready.set(empty);
  m.when(empty, () => spare.next(input.payload));
  empty.next(merged.ready.or(merged.valid.not()));
  return registerStage(m, name, merged);
}
