import { numberFromText, type Param } from '@ip/core';
import * as z from 'zod/mini';

const sizes = [3, 5, 7] as const;

export const kernelSize: Param<(typeof sizes)[number]> = {
  schema: z.literal(sizes),
  doc: 'Pixels along each side of the window',
  allowed: `one of ${sizes.join(', ')}`,
  choices: sizes.join(', '),
  default: 3,
  fromText: numberFromText,
};
