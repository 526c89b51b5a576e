/** The channels and modes that a report shows unless it is told otherwise, by their indices. */
import { indices } from '../linalg/vector';

const MOST_CHANNELS = 4;
const MOST_MODES = 6;

export const usualChannels = (count: number): number[] => indices(count > MOST_CHANNELS ? 1 : count);
export const usualModes = (count: number): number[] => indices(Math.min(count, MOST_MODES));
