import { serveRegisters } from '@ip/avalon';
import { counter } from '@ip/blocks';
import { bool, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import { driveStatus, rotateStores, type VideoIo } from '@ip/video';
import type { FrameBufferConfig } from '../params.js';
import { lockedWriterMap, readerMap, registerBits, writerMap } from '../registers.js';
import { buildReader } from './reader.js';
import { buildWriter } from './writer.js';

export function rtl(m: Builder, io: VideoIo, config: FrameBufferConfig): void {
  const bus = io.buses[0]!;
  const rates = config.lockedRate ? serveRegisters(m, 'control', bus, lockedWriterMap) : undefined;
  const ofWriter =
    rates ?? (config.writerControl ? serveRegisters(m, 'control', bus, writerMap) : undefined);
  const ofReader = config.readerControl ? serveRegisters(m, 'control', bus, readerMap) : undefined;

  const { store, gives, wants } = m.wires({
    store: uintUpTo(config.plan.stores - 1),
    gives: bool,
    wants: bool,
  });
  const always = bool.of(true);
  const writer = buildWriter(m, io, config, {
    go: ofWriter?.control.go ?? always,
    rates,
    store,
    gives,
  });
  const { offers, record, isLocked, lengths } = writer;
  const rotation = rotateStores(m, 'stores', { hasSpare: config.hasSpare, offers, wants, record });
  const go = ofReader?.control.go ?? always;
  const reader = buildReader(m, io, config, { go, isLocked, rotation, lengths });
  store.set(rotation.writing);
  gives.set(rotation.gives);
  wants.set(reader.wants);

  const count = (name: string, enable: Bool): UInt =>
    counter(m, name, { modulus: 2 ** registerBits, enable }).value;
  if (ofWriter !== undefined) {
    driveStatus(m, ofWriter, writer.isInFrame);
    ofWriter.frames.value.set(count('frames', gives));
    ofWriter.drops.value.set(count('drops', writer.drops));
  }
  if (ofReader !== undefined) {
    driveStatus(m, ofReader, reader.isInFrame);
    ofReader.frames.value.set(count('frames', rotation.takes));
    ofReader.repeats.value.set(count('repeats', reader.repeats));
  }
}
