import fc from 'fast-check';

// Quick and repeatable by default; PROPERTY_RUNS and PROPERTY_SEED widen the search.
fc.configureGlobal({ numRuns: Number(process.env.PROPERTY_RUNS ?? 25), seed: Number(process.env.PROPERTY_SEED ?? 1) });
