/** TypeBox's compiled check of schema.ts. The build generates it: see scripts/build.js. */
export function fitsSchema (options: unknown): boolean
