import { bool, struct, vec, type Bool, type Struct, type Type, type UInt, type Vec } from '@ip/hdl';
import { symbolsType, type StreamFormat } from '@ip/video';

/** A beat of the picture so far, on its way up through the layers. */
export type MixedBeat = Struct<{
  symbols: Vec<UInt>;
  endsRow: Bool;
  isLast: Bool;
  /** For layer 1 and up: this pixel is at its left edge, and not above its top. */
  opens: Vec<Bool>;
}>;

export function mixedBeatType(format: StreamFormat, layers: number): Type<MixedBeat> {
  return struct({
    symbols: symbolsType(format),
    endsRow: bool,
    isLast: bool,
    opens: vec(bool, layers - 1),
  });
}
