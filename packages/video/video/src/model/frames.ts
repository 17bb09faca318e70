import { controlPacket, videoPacket, type Write } from '../events.js';
import { interlaceCodes, type Field, type FirstField, type Planes } from '../format.js';
import type { Links } from '../links.js';
import { videoModel, type VideoModel } from './model.js';
import { isAncillary, isControl, repackPacket } from './queue.js';
import type { RegisterFile } from './registers.js';

export interface InputFrame {
  /** As many samples as came. `fitPlanes` pads or cuts them. */
  readonly planes: Planes;
  /** What the control packets said of it. */
  readonly field: Field;
  /** Those of each bus, as they are when the frame starts. */
  readonly registers: readonly RegisterFile[];
}

export interface OutputFrame {
  readonly planes: Planes;
  /** A control packet to send before it. */
  readonly field?: Field;
}

export interface FrameModelOptions {
  readonly size?: FirstField;
  /** Swallows control packets, for a core that sends its own. */
  readonly replacesControl?: boolean;
  /**
   * The control packet that `frame` would give now, if any. It is sent ahead of an ancillary packet,
   * and again before the video only if it has changed.
   */
  announce?(input: Omit<InputFrame, 'planes'>): Field | undefined;
  /** Undefined drops the frame. */
  frame(input: InputFrame): OutputFrame | undefined;
  onWrite?(write: Write, registers: readonly RegisterFile[], beatsSent?: number): void;
}

const areSame = (a: Field, b: Field): boolean =>
  a.width === b.width && a.height === b.height && a.interlace === b.interlace;

/** The model of a core with one input and one output, from what it does to one frame. */
export function frameModel(links: Links, options: FrameModelOptions): VideoModel {
  const { size, replacesControl = false } = options;
  const output = links.outputs[0]!.format;
  return videoModel(links, ({ inputs, registers, go, send }) => {
    const input = inputs[0]!;
    if (size !== undefined) {
      input.field = {
        width: size.width,
        height: size.height,
        interlace: size.interlace ?? interlaceCodes.progressive,
      };
    }
    let told: Field | undefined;
    const tell = (field: Field | undefined): void => {
      if (field === undefined || (told !== undefined && areSame(told, field))) return;
      send(controlPacket(field, field.interlace));
      told = field;
    };
    return {
      onWrite: (write, beatsSent) => options.onWrite?.(write, registers, beatsSent),
      work() {
        for (;;) {
          for (const packet of input.eachOther()) {
            if (replacesControl && isControl(packet)) continue;
            if (isAncillary(packet)) tell(options.announce?.({ field: input.field, registers }));
            send(repackPacket(packet, input.format, output));
          }
          if (!input.hasVideo || !go()) return;
          const { planes, field } = options.frame({ ...input.takeVideo(), registers }) ?? {};
          if (planes === undefined) continue;
          tell(field);
          send(videoPacket(planes));
          told = undefined;
        }
      },
    };
  });
}
