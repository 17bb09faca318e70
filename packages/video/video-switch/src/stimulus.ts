import { range } from '@ip/common';
import { controlPacket, nonVideoPackets, randomOther, randomVideo } from '@ip/video';
import { readRegister, setGo, writeRegister } from '@ip/video';
import type { Access, StimulusContext, VideoEvent, VideoPacket } from '@ip/video';
import { outputSwitchAddress, routeAddress, type SwitchConfig } from './params.js';

export function stimulus(config: SwitchConfig, { links, random }: StimulusContext): VideoEvent[][] {
  const { inputs, outputs } = config;
  const writeRoutes = (requestOf: (output: number) => number): Access[] =>
    range(outputs).map((output) => writeRegister(routeAddress(output), requestOf(output)));
  const rotated = (first: number): Access[] =>
    writeRoutes((output) => (output < inputs ? 1 << ((first + output) % inputs) : 0));
  const anyRoutes = (): Access[] => writeRoutes(() => random.int(0, 2 ** inputs - 1));
  const load = writeRegister(outputSwitchAddress, 1);
  const state = [1, outputSwitchAddress, routeAddress(0)].map((address) => readRegister(address));

  const video = (port: number, beats = random.int(0, 8)): VideoPacket => ({
    ...randomVideo(links.inputs[port]!.format, beats, random),
    hasNoisyHeader: random.chance(0.3),
    port,
  });
  const others = (port: number): VideoEvent[] => {
    const { format } = links.inputs[port]!;
    const events =
      format.bits < 4
        ? [randomOther(format, { type: 1, length: 2 }, random)]
        : [controlPacket({ width: 4, height: 2 }), ...nonVideoPackets(format, random)];
    return events.map((event) => ({ ...event, port }));
  };
  const onEach = (make: (port: number) => VideoEvent[]): VideoEvent[] =>
    range(links.inputs.length).flatMap(make);
  const whole = (port: number): VideoEvent[] => [video(port)];
  const cut = (port: number): VideoEvent[] => [{ ...video(port), isCut: true }];
  // An input with no route keeps its packets, so each in turn must get one before the run ends.
  const flush = range(Math.ceil(inputs / outputs)).flatMap((turn) => [
    ...rotated(turn * outputs),
    load,
  ]);

  return [
    [...rotated(0), setGo(true), video(0, 16)],
    [
      { ...video(0, 8), during: { after: 3, accesses: [load, ...anyRoutes(), ...state] } },
      ...state,
    ],
    [...onEach(others), ...rotated(1), load, ...state, ...onEach(whole), ...state],
    [
      ...onEach(cut),
      setGo(false),
      ...anyRoutes(),
      ...state,
      ...onEach(whole),
      ...state,
      setGo(true),
    ],
    [...anyRoutes(), ...onEach(whole), load, ...onEach(whole)],
    flush,
  ];
}
