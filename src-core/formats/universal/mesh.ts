/** Nodes (datasets 15 and 2411), trace lines (82) and elements (2412). */
import type { Geometry } from '../../models/geometry';
import { listed, type Findings } from '../reader';
import type { Records } from './records';

/** The numbers of the elements of dataset 2412 that are rods and beams, shells, and solids. */
const LAST_BEAM = 32;
const LAST_SHELL = 96;

export class Mesh {
  readonly positions = new Map<number, number[]>();
  /** Chains of node numbers. */
  private readonly chains: number[][] = [];
  /** Nodes whose directions are those of a coordinate system of their own. */
  private readonly systems = new Map<number, number>();

  readNodes(records: Records, length: number): void {
    for (const line of records.rest()) {
      const values = records.numbersOf(line);
      if (values.length === 4) values.push(...records.numbers(3));
      if (values.length !== 7) records.fail('a node needs its number, three codes and three coordinates');
      this.positions.set(
        values[0],
        values.slice(4).map((value) => value / length),
      );
      this.systems.set(values[0], values[2]);
    }
  }

  /** A zero lifts the pen. */
  readTrace(records: Records): void {
    records.record();
    records.record();
    this.chains.push([]);
    for (const line of records.rest()) {
      for (const node of records.numbersOf(line)) {
        if (node === 0) this.chains.push([]);
        else this.chains[this.chains.length - 1].push(node);
      }
    }
  }

  /** The outlines of beams and shells. */
  readElements(records: Records): void {
    for (const line of records.rest()) {
      const [, type, , , , count] = records.numbersOf(line);
      if (type <= LAST_BEAM) records.record();
      const nodes = records.numbers(count);
      if (type <= LAST_SHELL && nodes.length > 1) this.chains.push(type <= LAST_BEAM ? nodes : [...nodes, nodes[0]]);
    }
  }

  geometryFor(coordinates: { node: number; direction: number }[], found: Findings): Geometry | undefined {
    if (this.positions.size === 0) return undefined;
    const unplaced = [...new Set(coordinates.map(({ node }) => node))].filter((node) => !this.positions.has(node));
    if (unplaced.length > 0) {
      found.warn(`The geometry was left out, since it does not place node ${listed(unplaced)}.`);
      return undefined;
    }
    if (new Set(this.systems.values()).size > 1)
      found.warn(
        'Nodes have coordinate systems of their own. Shapes keep those directions, but are drawn along the global axes.',
      );
    const index = new Map([...this.positions.keys()].map((node, k) => [node, k]));
    const nodes = [...this.positions].map(([node, position]) => ({ name: String(node), position }));
    const lines = this.chains
      .map((chain) => chain.flatMap((node) => index.get(node) ?? []))
      .filter(({ length }) => length > 1);
    // Nodes along one axis, as on a beam or a tower, can be joined in only one way.
    const [axis, another] = [0, 1, 2].filter((k) => nodes.some(({ position }) => position[k] !== nodes[0].position[k]));
    if (lines.length === 0 && axis !== undefined && another === undefined)
      lines.push([...nodes.keys()].sort((a, b) => nodes[a].position[axis] - nodes[b].position[axis]));
    return {
      nodes,
      lines,
      coordinates: coordinates.map(({ node, direction }) => ({ node: index.get(node)!, direction })),
    };
  }
}
