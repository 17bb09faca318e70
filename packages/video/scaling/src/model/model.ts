import { ceilDiv } from '@ip/common';
import type { ModelOptions } from '@ip/core';
import { beatCount, fitPlanes, fitsWithin, frameModel, PlanePool } from '@ip/video';
import type { InputFrame, OutputFrame, RegisterFile, Size, VideoModel } from '@ip/video';
import type { ScalerConfig } from '../registers.js';
import { directions, type Scaling } from '../scaling.js';
import { Banks } from './banks.js';
import { frameScaler, type FrameScaler, type FrameSettings } from './frame.js';

/** Undefined if the frame is dropped. */
function inputSize(scaling: Scaling, field: Size): Size | undefined {
  const input = scaling.hasRuntimeSize ? field : scaling.input;
  const splitsPair = scaling.is422 && input.width % 2 !== 0;
  return fitsWithin(input, scaling.input) && !splitsPair ? input : undefined;
}

function outputSize(scaling: Scaling, registers: RegisterFile | undefined): Size {
  const { output, smallestSide } = scaling;
  if (!scaling.hasRuntimeSize) return output;
  const clamped = (name: string, most: number): number =>
    Math.min(Math.max(registers!.value(name), smallestSide), most);
  const width = clamped('outputWidth', output.width);
  return {
    width: scaling.is422 ? width - (width % 2) : width,
    height: clamped('outputHeight', output.height),
  };
}

function areSame(a: FrameSettings, b: FrameSettings): boolean {
  const sizes = ({ input, output }: FrameSettings): string =>
    [input.width, input.height, output.width, output.height].join();
  return sizes(a) === sizes(b) && directions.every((direction) => a[direction] === b[direction]);
}

export function scalerModel(config: ScalerConfig, options: ModelOptions): VideoModel {
  const { scaling } = config;
  const { format } = scaling;
  const banks = new Banks(config);
  let latest: { settings: FrameSettings; scaler: FrameScaler } | undefined;
  const pool = new PlanePool(format, options);

  function frame({ planes, field, registers: [registers] }: InputFrame): OutputFrame | undefined {
    const input = inputSize(scaling, field);
    if (input === undefined) return undefined;
    const output = outputSize(scaling, registers);
    const [horizontal, vertical] = directions.map((direction) =>
      banks.chosen(direction, registers),
    );
    const settings = { input, output, horizontal, vertical };
    if (latest === undefined || !areSame(latest.settings, settings)) {
      latest = { settings, scaler: frameScaler(scaling, settings) };
    }

    const { scaler } = latest;
    const target = pool.take(output.width * output.height);
    scaler.scale(fitPlanes(format, planes, input.width * input.height), target);

    const [beats, rowBeats] = [beatCount(format, planes), input.width * format.sequence];
    const isShort = scaling.endsShort && beats < rowBeats * input.height;
    const rows = isShort ? scaler.rowsWithin(ceilDiv(beats, rowBeats)) + 1 : output.height;
    return {
      field: { ...output, interlace: field.interlace },
      planes: target.map((plane) => plane.subarray(0, rows * output.width)),
    };
  }

  const model = frameModel(config.links, {
    size: scaling.input,
    replacesControl: true,
    announce: ({ field, registers: [registers] }) =>
      inputSize(scaling, field) && { ...field, ...outputSize(scaling, registers) },
    frame,
    onWrite: ({ address }, [registers]) => banks.written(address, registers!),
  });
  return pool.serving(model);
}
