// A mixed bridge instantiates level 2's front ends, and so needs their models and their wrapper too.
export { level2, triStateFiles } from '@ip/posphy-l2';
