/** `record-code.ts BUNDLE OUT ARGUMENTS…`: runs the solver's bundle, and saves the code that V8 compiled on the way. */
import { writeFileSync } from 'node:fs';
import { runBundle } from '../solver/launch/cached-script.ts';

const [bundle, out] = process.argv.splice(2, 2);
const script = runBundle(bundle);
process.on('exit', () => writeFileSync(out, script.createCachedData()));
