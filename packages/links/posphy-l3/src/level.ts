import type { Level } from '@ip/posphy';
import { sinkPeer, sourcePeer } from './model/peers.js';
import { Level3Watcher } from './model/watcher.js';
import { pins } from './pins.js';
import { linkSink, phySink } from './rtl/sink.js';
import { linkSource, phySource } from './rtl/source.js';

/** The pins, the front ends, the models of both ends and the bus checker of level 3. */
export const level3: Level = {
  number: 3,
  usualWidth: 32,
  usualMhz: 104,
  pins,
  source: (m, io, queues) => (io.bus.layer === 'link' ? linkSource : phySource)(m, io, queues),
  sink: (m, io, hasSpace) => (io.bus.layer === 'link' ? linkSink : phySink)(m, io, hasSpace),
  watcher: (bus) => new Level3Watcher(bus),
  sourcePeer,
  sinkPeer,
};
