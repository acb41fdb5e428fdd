// Importing node:fs would load its streams and promises too, which takes a fifth of this package's import time.
export const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
