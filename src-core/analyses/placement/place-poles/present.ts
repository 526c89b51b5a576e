export const present = (): never => { throw new Error('x'); };
