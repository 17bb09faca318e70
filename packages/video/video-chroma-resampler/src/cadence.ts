// The core keeps one rhythm, set by its busier side. Time is cut into a slot for each pixel, and
// each side moves its beats at fixed steps of a pair of slots. Whatever stalls, all of it stalls.
import { range } from '@ip/common';
import { frameLatency, type Sampling, type StreamFormat } from '@ip/video';
import { pixelsInPattern, type ChromaResamplerConfig } from './params.js';

export interface Side {
  /** Pixels and beats in a colour pattern. */
  readonly pixels: number;
  readonly beats: number;
}

export interface Cadence {
  readonly stepsInSlot: number;
  readonly input: Side;
  readonly output: Side;
}

export function cadenceOf({ inputFormat, outputFormat, links }: ChromaResamplerConfig): Cadence {
  const side = (sampling: Sampling, { sequence }: StreamFormat): Side => ({
    pixels: pixelsInPattern(sampling),
    beats: sequence,
  });
  const input = side(inputFormat, links.inputs[0]!.format);
  const output = side(outputFormat, links.outputs[0]!.format);
  const stepsInSlot = Math.max(...[input, output].map(({ pixels, beats }) => beats / pixels));
  return { stepsInSlot, input, output };
}

/**
 * The step on which an input beat is taken. A pattern's beats are the last of its slots, except
 * that at 4:2:0 all but one are gathered ahead.
 */
function stepOfBeat({ stepsInSlot, input }: Cadence, beat: number): number {
  const [steps, place] = [input.pixels * stepsInSlot, beat % input.beats];
  const patternStart = Math.floor(beat / input.beats) * steps;
  const isAhead = input.pixels === 2 && place < input.beats - 1;
  return patternStart + place + (isAhead ? 0 : steps - input.beats);
}

/** The steps of a pair of slots that take a beat or, from 4:2:0, a whole pair. */
export function takingSteps(cadence: Cadence): number[] {
  const { pixels, beats } = cadence.input;
  if (pixels === 2) return [2 * cadence.stepsInSlot - 1];
  return range((2 * beats) / pixels).map((beat) => stepOfBeat(cadence, beat));
}

/** Timing is measured from this pixel, by when the input's buffer has filled. */
export const measuredPixel = 12;

export const beatsIn = (pixels: number, side: Side): number => (pixels / side.pixels) * side.beats;

/** A beat enters the port when the one this far ahead of it leaves the buffer. */
const bufferedBeats = 2;

/** Clocks from a pixel's first beat in to its first beat out, if it leaves `lag` slots late. */
export function latencyOf(cadence: Cadence, lag: number): number {
  const { stepsInSlot, input, output } = cadence;
  const enters = stepOfBeat(cadence, beatsIn(measuredPixel, input) - bufferedBeats) + bufferedBeats;
  const leaves = (measuredPixel + output.pixels + lag) * stepsInSlot;
  return frameLatency + leaves - enters;
}
