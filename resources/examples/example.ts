/** The source of an example project. Opening it runs its steps, so its results are always this version's own. */
export interface Example {
  id: string;
  title: string;
  /** One or two sentences for its card in the gallery. */
  description: string;
  /** Models by name, in the JSON or the in-memory form. */
  models(): Record<string, unknown>;
  /** Run in order. */
  steps: Step[];
}

export interface Step {
  /** The result's name, unique in the example. */
  name: string;
  /** A model's name; or an earlier step's name, for its first derived model. */
  model: string;
  analysis: string;
  /** Left out, the analysis's own suggestion is used. */
  options?: Record<string, unknown>;
  /** Further options that are models of the example, by their names. */
  uses?: Record<string, string>;
}
