/** The example projects, one line each. Every analysis occurs in at least one. */
export {};
