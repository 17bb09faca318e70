import type { Level } from '@ip/posphy';
import { sinkPeer, sourcePeer } from './model/peers.js';
import { Level2Watcher } from './model/watcher.js';
import { pins } from './pins.js';
import { linkSink, linkSource } from './rtl/link.js';
import { phySink, phySource } from './rtl/phy.js';

/** The pins, the front ends, the models of both ends and the bus checker of level 2. */
export const level2: Level = {
  number: 2,
  usualWidth: 16,
  usualMhz: 50,
  pins,
  source: (m, io, queues) => (io.bus.layer === 'link' ? linkSource : phySource)(m, io, queues),
  sink: (m, io, hasSpace) => (io.bus.layer === 'link' ? linkSink : phySink)(m, io, hasSpace),
  watcher: (bus) => new Level2Watcher(bus),
  sourcePeer,
  sinkPeer,
};
