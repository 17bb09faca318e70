import type { ModelOptions } from '@ip/core';
import { newPlanes, type Samples, type StreamFormat } from '../format.js';
import type { VideoModel } from './model.js';

/** Planes for a model's output. With `reuseOutput`, those of one push serve the next, uncleared. */
export class PlanePool {
  private readonly frames: Samples[][] = [];
  private taken = 0;

  constructor(
    private readonly format: StreamFormat,
    private readonly options: ModelOptions,
  ) {}

  take(patterns: number): Samples[] {
    if (this.options.reuseOutput !== true) return newPlanes(this.format, patterns);
    if (this.frames[this.taken]?.[0]!.length !== patterns) {
      this.frames[this.taken] = newPlanes(this.format, patterns);
    }
    return this.frames[this.taken++]!;
  }

  /** The model that takes from this pool, now freeing its planes at each push. */
  serving(model: VideoModel): VideoModel {
    return {
      push: (events) => {
        this.taken = 0;
        return model.push(events);
      },
    };
  }
}
