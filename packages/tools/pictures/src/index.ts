/** @module @ip/pictures */
export { largestSide, mostPixels, newFrame, planeSizes, stillFormat } from './format.js';
export type { Frame, Frames, PictureFormat, Pictures, Plane, Ratio, Size } from './format.js';
export { openPictures, type OpenOptions } from './open.js';
export { toRgba } from './rgba.js';
export { pictureKindOf, writePictures, type PictureKind } from './write.js';
