import type { Model } from '@ip/core';
import { repackPacket, videoModel, videoPacket } from '@ip/video';
import type { RegisterFile, Size, VideoEvent } from '@ip/video';
import type { Entry, SyncResult } from './events.js';
import type { ControlSyncConfig } from './params.js';

function isTrigger(config: ControlSyncConfig, before: Size, now: Size): boolean {
  return (
    config.triggerOnStart ||
    (config.triggerOnWidth && now.width !== before.width) ||
    (config.triggerOnHeight && now.height !== before.height)
  );
}

function entriesIn(registers: RegisterFile): Entry[] {
  const data = registers.values('data');
  return registers
    .values('address')
    .slice(0, registers.value('count'))
    .map((word, index) => ({ address: 4 * word, data: data[index]! }));
}

/** Its results are in the order of time, so a write comes just before the video that set it off. */
export function model(config: ControlSyncConfig): Model<readonly VideoEvent[], SyncResult[]> {
  let results: SyncResult[] = [];
  const stream = videoModel(config.links, ({ inputs, registers: buses, go, send }) => {
    const [input, registers] = [inputs[0]!, buses[0]!];
    let size: Size = { width: 0, height: 0 };
    const isEnabled = (): boolean => registers.value('control', 'interrupts') === 1;

    function report(result: SyncResult): void {
      // An empty push gives the packets and replies that came before it.
      for (const earlier of stream.push([])) results.push(earlier);
      results.push(result);
    }

    function trigger(frame: number): void {
      if (config.requireRearm) registers.set('trigger', 'disabled', 1);
      for (const entry of entriesIn(registers)) report({ kind: 'masterWrite', ...entry, frame });
      if (isEnabled()) registers.set('interrupt', 'written', 1);
    }

    return {
      isInterrupting: () => isEnabled() && registers.value('interrupt') === 1,
      work() {
        for (;;) {
          for (const packet of input.takeOthers()) {
            send(repackPacket(packet, input.format, input.format));
          }
          if (!input.hasVideo || !go()) return;
          const { planes, field } = input.takeVideo();
          const isArmed = registers.value('trigger') === 0;
          if (isArmed && isTrigger(config, size, field)) trigger(input.framesTaken - 1);
          size = field;
          send(videoPacket(planes));
        }
      },
    };
  });

  return {
    push(events) {
      const last = stream.push(events);
      const all = results.concat(last);
      results = [];
      return all;
    },
  };
}
