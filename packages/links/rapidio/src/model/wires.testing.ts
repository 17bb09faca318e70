/** A lane of `width` bits a clock that is late by `delay` bits. */
export function delayBits(delay, width, firstBit = 'low') {
  let held = 0n;
  return (bits) => {
    if (firstBit === 'high') {
      const all = (held << BigInt(width)) | bits;
      held = BigInt.asUintN(delay, all);
      return all >> BigInt(delay);
    }
    const all = held | (bits << BigInt(delay));
    held = all >> BigInt(width);
    return BigInt.asUintN(width, all);
  };
}
