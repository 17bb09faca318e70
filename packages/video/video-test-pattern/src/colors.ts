/** R, G, B or Y, Cb, Cr. */
export type Color = readonly number[];

/** The 75% bars at 8 bits: white, yellow, cyan, green, magenta, red, blue, black. */
export const barColors: Readonly<Record<'rgb' | 'ycbcr', readonly Color[]>> = {
  rgb: [
    [180, 180, 180],
    [180, 180, 16],
    [16, 180, 180],
    [16, 180, 16],
    [180, 16, 180],
    [180, 16, 16],
    [16, 16, 180],
    [16, 16, 16],
  ],
  ycbcr: [
    [180, 128, 128],
    [162, 44, 142],
    [131, 156, 44],
    [112, 72, 58],
    [84, 184, 198],
    [65, 100, 212],
    [35, 212, 114],
    [16, 128, 128],
  ],
};

export const blackBar = 7;
