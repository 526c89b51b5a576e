import { sketchModel, type Model } from '../models/model';
import type { Plot, Series } from './view';

export const MODEL_DRAWING_ID = 'drawing';

/** A model's sketch as a plot without axes; none if its kind has no sketch, or there is too much to draw. */
export function drawModel(model: Model): Plot | undefined {
  const sketch = sketchModel(model);
  if (!sketch) return undefined;
  const series = [...sketch.layers].map(([name, points]): Series => ({ name, ...points, muted: name === 'Ground' }));
  const axis = { label: '' };
  return {
    type: 'plot',
    id: MODEL_DRAWING_ID,
    title: 'Drawing',
    caption: sketch.caption,
    x: axis,
    panels: [{ y: axis, series, marks: sketch.labels }],
    equalScales: true,
    bare: true,
  };
}
