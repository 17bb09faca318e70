import { maxOf, minOf, Refusal, type IntFormat, type SampleBlock } from '@ip/common';

/** Refuses a block that is not whole sample times, or has a sample outside the input's format. */
export function checkSampleBlock(
  filter: { readonly channels: number; readonly input: IntFormat },
  { channels, data }: SampleBlock,
): void {
  const { input } = filter;
  if (channels !== filter.channels || data.length % channels !== 0) {
    const found = `${data.length} samples in ${channels} channels`;
    throw new Refusal(`found ${found}, but need whole sample times of ${filter.channels}`);
  }
  const isNarrowArray = data instanceof Int16Array || data instanceof Int32Array;
  if (isNarrowArray && input.signed && input.width >= 8 * data.BYTES_PER_ELEMENT) return;

  const [min, max] = [Number(minOf(input)), Number(maxOf(input))];
  for (let index = 0; index < data.length; index++) {
    const sample = Number(data[index]);
    if (sample >= min && sample <= max && Number.isInteger(sample)) continue;
    const allowed = `the input holds whole numbers from ${min} to ${max}`;
    throw new Refusal(`sample ${index} of the block is ${sample}, but ${allowed}`);
  }
}
