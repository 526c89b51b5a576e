/** How a figure is shown. Plain data, so that a report can store it. */

export type FrequencyUnit = 'rad/s' | 'Hz';
export type Vibration = 'receptance' | 'mobility' | 'accelerance';

export interface FigureSettings {
  /** Default `light`. */
  theme?: 'light' | 'dark';
  /** Default `rad/s`. */
  frequencyUnit?: FrequencyUnit;
  /** An index into a plot's `channels`. Default 0. */
  channel?: number;
  /** Switches a plot that has `vibration` set. */
  vibration?: Vibration;
  /** An index into the `modes` of a figure of shapes. Default 0. */
  mode?: number;
  /** The moment in a mode's cycle, in radians. Default 0, where it is largest. */
  phase?: number;
  /** From where a spatial geometry is seen, in radians. A flat one is seen face on unless this is given. */
  viewpoint?: { azimuth: number; elevation: number };
  /** The part to show, in the units of the axes as shown. `y` is that of the first panel. */
  range?: { x?: [number, number]; y?: [number, number] };
  fontFamily?: string;
  /** In pixels. Default 12. */
  fontSize?: number;
}
