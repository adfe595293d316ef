export const GENERATORS = [
  'setup',
  'kit-module',
  'ux-module',
  'command',
  'settings',
  'entity',
  'entity-from-file',
  'resource',
  'import-listener',
  'pixie-workflow',
  'admin',
] as const;

/** The names that `generate()` takes. */
export type GeneratorName = (typeof GENERATORS)[number];
