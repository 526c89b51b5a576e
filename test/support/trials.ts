/** The trial of each analysis, by its id. */
const areas = import.meta.glob('./spoiled/*.ts', { eager: true, import: 'TRIALS' });

export const TRIALS = Object.assign({}, ...Object.values(areas));
