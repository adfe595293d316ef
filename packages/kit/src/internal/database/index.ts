// Unstable: shared by Nestwright's own packages, and no part of the public API.
export { dialectOf, dialectOfType, requireDialect, type Dialect } from './dialect';
