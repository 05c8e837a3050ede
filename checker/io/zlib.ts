import { createRequire } from 'node:module';

/** Loaded on demand, since most runs do not need it and start-up is timed in milliseconds. */
export function loadZlib(): typeof import('node:zlib') {
  return createRequire(process.execPath)('node:zlib') as typeof import('node:zlib');
}
