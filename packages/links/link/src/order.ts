import { Mismatch } from '@ip/bench';
import { flowKey, flowName, type CaptureInfo, type Packet } from './packet.js';
import { entryOf, Queue } from './queue.js';
import { admitted, expectedOf, tidied, type LinkShape } from './shape.js';

interface Place {
  readonly number: number;
  readonly capture: CaptureInfo | undefined;
  arrived?: Packet;
}

/**
 * Puts arrivals back in the order of the input. Which flow overtakes which depends on timing, and
 * every engine must write the same bytes.
 */
export class InputOrder {
  private readonly places = new Queue<Place>();
  private readonly awaited = new Map<number, Queue<Place>>();
  private count = 0;

  constructor(private readonly shape: LinkShape) {}

  /** Keeps a place for a packet, and returns it as the link takes it. */
  admit(given: Packet): Packet {
    const number = ++this.count;
    const packet = admitted(this.shape, given, () => `packet ${number}`);
    if (expectedOf(this.shape, packet) === undefined) return packet;

    const place = { number, capture: given.capture };
    this.places.push(place);
    entryOf(this.awaited, flowKey(packet), () => new Queue<Place>()).push(place);
    return packet;
  }

  /** The packets whose turn has now come. */
  arrive(arrivals: readonly Packet[]): Packet[] {
    for (const arrival of arrivals) {
      if (this.shape.resends === true && arrival.error === true) continue;
      const packet = tidied(this.shape, arrival);
      const place = this.awaited.get(flowKey(packet))?.shift();
      if (place === undefined) {
        throw new Mismatch(`${flowName(packet)} gave more packets than were sent to it`);
      }
      place.arrived = place.capture === undefined ? packet : { ...packet, capture: place.capture };
    }

    const due: Packet[] = [];
    while (this.places.first?.arrived !== undefined) due.push(this.places.shift()!.arrived!);
    return due;
  }

  finish(): void {
    const { first } = this.places;
    if (first !== undefined) throw new Mismatch(`packet ${first.number} never arrived`);
  }
}
