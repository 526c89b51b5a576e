export const LIMBECK = 'J. Limbeck, Computation of Approximate Border Bases and Applications, 2013';
