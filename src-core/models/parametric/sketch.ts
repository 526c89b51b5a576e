/** Draws a built model with lines in the plane. */

export type Point = [x: number, y: number];

/** More elements than this make a smear, not a drawing. */
export const MAX_DRAWN = 200;

export class Sketch {
  /** The lines of each kind of part, such as "Springs". A NaN lifts the pen. */
  readonly layers = new Map<string, { x: number[]; y: number[] }>();
  readonly labels: { label: string; x: number; y: number }[] = [];

  constructor(readonly caption?: string) {}

  line(layer: string, ...points: Point[]): void {
    const { x, y } = this.layers.get(layer) ?? { x: [], y: [] };
    x.push(...points.map(([across]) => across), NaN);
    y.push(...points.map(([, up]) => up), NaN);
    this.layers.set(layer, { x, y });
  }

  label(label: string, [x, y]: Point): void {
    this.labels.push({ label, x, y });
  }

  box(layer: string, [x, y]: Point, width: number, height: number): void {
    const corners = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
      [-1, -1],
    ];
    this.line(layer, ...corners.map(([a, b]): Point => [x + (a * width) / 2, y + (b * height) / 2]));
  }

  /** Strokes given as [along, aside] in a frame at the middle of the line from `a` to `b`, in units of `size`. */
  private symbol(layer: string, a: Point, b: Point, size: number, strokes: (half: number) => Point[][]): void {
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const c = (b[0] - a[0]) / length;
    const s = (b[1] - a[1]) / length;
    const place = ([u, v]: Point): Point => [
      (a[0] + b[0]) / 2 + size * (c * u - s * v),
      (a[1] + b[1]) / 2 + size * (s * u + c * v),
    ];
    for (const stroke of strokes(length / 2 / size)) this.line(layer, ...stroke.map(place));
  }

  /** `size` is the coil's half-width; the coil is six times as long. */
  spring(a: Point, b: Point, size: number): void {
    const coil = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5].map((u, k): Point => [u, k % 2 ? -1 : 1]);
    this.symbol('Springs', a, b, size, (half) => [[[-half, 0], [-3, 0], ...coil, [3, 0], [half, 0]]]);
  }

  damper(a: Point, b: Point, size: number): void {
    this.symbol('Dampers', a, b, size, (half) => [
      [
        [-half, 0],
        [-1.5, 0],
      ],
      [
        [1.5, 1],
        [-1.5, 1],
        [-1.5, -1],
        [1.5, -1],
      ],
      [
        [0, 0.7],
        [0, -0.7],
      ],
      [
        [0, 0],
        [half, 0],
      ],
    ]);
  }

  /** A wall from `a` to `b`, hatched on its left. */
  ground(a: Point, b: Point, size: number): void {
    this.symbol('Ground', a, b, size, (half) => {
      const count = Math.min(60, Math.max(2, Math.round(2 * half)));
      const hatches = Array.from({ length: count }, (_, k) => -half + (2 * half * (k + 1)) / count).map(
        (u): Point[] => [
          [u, 0],
          [u - 0.8, 0.8],
        ],
      );
      return [
        [
          [-half, 0],
          [half, 0],
        ],
        ...hatches,
      ];
    });
  }

  arrow(a: Point, b: Point, size: number): void {
    this.symbol('Forces', a, b, size, (half) => [
      [
        [-half, 0],
        [half, 0],
      ],
      [
        [half - 1.5, 0.7],
        [half, 0],
        [half - 1.5, -0.7],
      ],
    ]);
  }

  sensor([x, y]: Point, size: number): void {
    this.line('Sensors', [x, y], [x - size, y + 1.7 * size], [x + size, y + 1.7 * size], [x, y]);
  }
}
