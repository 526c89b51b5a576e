/** Colours that readers with any colour vision tell apart, on screen and in print. */

export interface Theme {
  background: string;
  text: string;
  faintText: string;
  frame: string;
  grid: string;
  minorGrid: string;
  muted: string;
  series: string[];
}

/** The series follow Okabe and Ito, "Color Universal Design", 2008; lightened for the dark theme. */
export const THEMES: Record<'light' | 'dark', Theme> = {
  light: {
    background: '#ffffff',
    text: '#1f2933',
    faintText: '#5b6673',
    frame: '#8b95a1',
    grid: '#dde2e7',
    minorGrid: '#eff2f4',
    muted: '#a3abb5',
    series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#3b3b3b', '#8c6d31'],
  },
  dark: {
    background: '#171b21',
    text: '#e3e8ee',
    faintText: '#a4aebb',
    frame: '#66717f',
    grid: '#323a45',
    minorGrid: '#232932',
    muted: '#6f7a88',
    series: ['#56b4e9', '#ff8f40', '#2fcb9b', '#e39bc4', '#f0e442', '#8f9bff', '#d9d9d9', '#c7a260'],
  },
};

/** Even steps along viridis (van der Walt and Smith, 2015), and from blue through white to vermilion. */
const RAMPS = {
  rising: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  signed: ['#08467c', '#3d8dc4', '#a9cfe5', '#f6f6f4', '#f6bf97', '#dc6f2a', '#8a3200'],
};

export type Ramp = keyof typeof RAMPS;

/** The colour at a fraction from 0 to 1, and whether dark text reads on it. */
export function rampColour(ramp: Ramp, fraction: number): { colour: string; light: boolean } {
  const stops = RAMPS[ramp];
  const at = Math.min(1, Math.max(0, fraction)) * (stops.length - 1);
  const k = Math.min(Math.floor(at), stops.length - 2);
  const [red, green, blue] = [1, 3, 5].map((digit) => {
    const [from, to] = [stops[k], stops[k + 1]].map((stop) => parseInt(stop.slice(digit, digit + 2), 16));
    return Math.round(from + (to - from) * (at - k));
  });
  return { colour: `rgb(${red},${green},${blue})`, light: 0.3 * red + 0.59 * green + 0.11 * blue > 135 };
}
