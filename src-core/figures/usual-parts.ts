/** The channels and modes that a report shows unless it is told otherwise, by their indices. */
import { indices } from '../linalg/vector';

const MAX_CHANNELS = 4;
const MAX_MODES = 6;

export const usualChannels = (count: number): number[] => indices(count > MAX_CHANNELS ? 1 : count);
export const usualModes = (count: number): number[] => indices(Math.min(count, MAX_MODES));
